package dev.flypaper.engine.checkpoint;

import dev.flypaper.model.Estimate;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads short runs of saved fits, and keeps the file that it read last, since the next run mostly lies in the same one. */
public final class FitReader implements Serializable {
    private final List<SavedFits> files;
    private int current = -1;
    private transient @Nullable List<Estimate> fits;

    public FitReader(SavedFits saved) {
        files = saved.byFile();
    }

    public synchronized List<Estimate> between(int from, int to) {
        List<Estimate> found = new ArrayList<>();
        for (int index = from; index < to; index++) {
            if (fits == null
                    || index < files.get(current).from()
                    || index >= files.get(current).to()) {
                int wanted = index;
                current = IntStream.range(0, files.size())
                        .filter(k -> wanted < files.get(k).to())
                        .findFirst()
                        .orElseThrow();
                fits = files.get(current).toList();
            }
            found.add(fits.get(index - files.get(current).from()));
        }
        return found;
    }
}
