package dev.flypaper.cli;

import dev.flypaper.engine.ProgressListener;
import dev.flypaper.message.Credentials;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.apache.commons.io.output.CloseShieldOutputStream;

/** Results on one stream; progress, warnings and errors on the other. */
public final class Terminal implements ProgressListener {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n]]");

    /** Closing this leaves the process's own stream open for Spark. */
    private static final OutputStream SHARED_ERROR = CloseShieldOutputStream.wrap(System.err);

    private final PrintStream out;
    private final PrintStream err;
    private final ProgressMeter meter;

    /** With {@code interactive}, progress is a bar that redraws itself. */
    public Terminal(OutputStream out, OutputStream err, boolean interactive) {
        this.out = new PrintStream(new BufferedOutputStream(out), false, StandardCharsets.UTF_8);
        this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
        meter = new ProgressMeter(this.err, interactive, System::nanoTime);
    }

    /** Java cannot tell whether standard error is a terminal, so the launcher says. */
    static Terminal standard() {
        return new Terminal(System.out, standardError(), Boolean.getBoolean("flypaper.terminal"));
    }

    /** The launcher filters descriptor 2, which delays it, and names the descriptor that is the real one. */
    private static OutputStream standardError() {
        Integer number = Integer.getInteger("flypaper.stderr");
        if (number == null) {
            return SHARED_ERROR;
        }
        try {
            Constructor<FileDescriptor> constructor = FileDescriptor.class.getDeclaredConstructor(int.class);
            constructor.setAccessible(true);
            return new FileOutputStream(constructor.newInstance(number));
        } catch (ReflectiveOperationException | RuntimeException unavailable) {
            return SHARED_ERROR;
        }
    }

    PrintStream out() {
        return out;
    }

    PrintStream err() {
        return err;
    }

    void print(String line) {
        out.print(printable(line) + "\n");
    }

    @Override
    public synchronized void inform(String message) {
        flush();
        err.println(printable(message));
    }

    @Override
    public void warn(String message) {
        inform("Warning: " + message);
    }

    void error(String message) {
        inform("Error: " + message);
    }

    @Override
    public synchronized void progress(String things, long done, long total) {
        meter.show(things, done, total);
    }

    /** Nothing is told after this. */
    synchronized void lastWords(String message) {
        inform(message);
        err.close();
    }

    synchronized void flush() {
        meter.clear();
        out.flush();
    }

    /** A label from the data must not move the cursor, and no URI may show its password. */
    private static String printable(String text) {
        return Credentials.redact(CONTROL.matcher(text).replaceAll(" "));
    }
}
