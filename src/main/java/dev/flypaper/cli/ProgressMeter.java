package dev.flypaper.cli;

import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.LongSupplier;

/** A bar with the time remaining on a terminal, and an occasional plain line anywhere else. */
final class ProgressMeter {
    private static final double BAR_EVERY_SECONDS = 0.1;
    private static final double LINE_EVERY_SECONDS = 10;
    /** Until the fits are compiled, their rate says nothing. */
    private static final double WARMING_SECONDS = 3;

    private static final int WIDTH = 24;

    private final PrintStream stream;
    private final boolean interactive;
    private final LongSupplier nanoseconds;
    /** Recent times and counts. The rate is taken over the later half of them, since early fits run uncompiled. */
    private final Deque<double[]> history = new ArrayDeque<>();

    private String phase = "";
    private double began;
    private double shown;
    private boolean drawn;

    ProgressMeter(PrintStream stream, boolean interactive, LongSupplier nanoseconds) {
        this.stream = stream;
        this.interactive = interactive;
        this.nanoseconds = nanoseconds;
    }

    void show(String things, long done, long total) {
        double now = nanoseconds.getAsLong() / 1e9;
        if (!phase.equals(things)) {
            phase = things;
            began = now;
            shown = interactive ? now - BAR_EVERY_SECONDS : now;
            history.clear();
        }
        history.add(new double[] {now, (double) done});
        while (history.size() > 8 && history.element()[0] < (began + now) / 2) {
            history.remove();
        }
        // Plain lines grow rarer as a run grows long, to one in five minutes.
        double pause = interactive ? BAR_EVERY_SECONDS : Math.min(300, Math.max(LINE_EVERY_SECONDS, (now - began) / 5));
        if (done == total) {
            clear();
            phase = "";
        } else if (now - shown >= pause) {
            shown = now;
            String count = String.format(Locale.ROOT, "%,d of %,d %s (%d%%)", done, total, things, 100 * done / total);
            draw(count + remaining(now, done, total), (double) done / total);
        }
    }

    void clear() {
        if (drawn) {
            stream.print("\r\033[K");
            drawn = false;
        }
    }

    private void draw(String text, double share) {
        if (interactive) {
            int filled = (int) (WIDTH * share);
            stream.print("\r[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + text + "\033[K");
            drawn = true;
        } else {
            stream.println(text);
        }
    }

    private String remaining(double now, long done, long total) {
        double[] earlier = history.element();
        if (done <= earlier[1] || now - began < WARMING_SECONDS) {
            return "";
        }
        long seconds = (long) Math.ceil((total - done) * (now - earlier[0]) / (done - earlier[1]));
        if (seconds >= 6000) {
            return String.format(Locale.ROOT, ", %.1f h left", seconds / 3600.0);
        }
        return ", " + (seconds < 100 ? seconds + " s" : Math.round(seconds / 60.0) + " min") + " left";
    }
}
