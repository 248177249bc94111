package dev.flypaper.render.console;

import dev.flypaper.render.SharedMessage;
import dev.flypaper.results.Tables;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Tells each warning once, as soon as it is known. One that many specifications share is told for all together. */
public final class WarningPrinter {
    private static final int MOST_AT_ONCE = 25;

    private final Consumer<String> out;
    private final int specifications;
    private final Set<String> told = new HashSet<>();

    public WarningPrinter(Consumer<String> out, int specifications) {
        this.out = out;
        this.specifications = specifications;
    }

    public void tellNew(Tables tables) {
        List<SharedMessage> fresh = SharedMessage.read(
                tables, row -> !SharedMessage.isInfo(row) && told.add(row.spec() + "\n" + row.text("message")));
        for (SharedMessage message : fresh.subList(0, Math.min(MOST_AT_ONCE, fresh.size()))) {
            int holders = message.specifications().size();
            out.accept(
                    (holders == 0 || holders == specifications ? "" : "[" + message.holders() + "] ") + message.text());
        }
        if (fresh.size() > MOST_AT_ONCE) {
            out.accept((fresh.size() - MOST_AT_ONCE) + " more warnings are in the messages table.");
        }
    }
}
