package dev.flypaper.engine.checkpoint;

import dev.flypaper.message.StorageException;
import dev.flypaper.model.Estimate;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * The saved fits numbered from {@code from} up to {@code to}: of starts, of a surface's points, or of replicates.
 *
 * @param files in order of their first fit. They may overlap, since a fit is the same whoever computed it.
 */
public record SavedFits(CheckpointStore store, List<CheckpointFile> files, int from, int to) implements Serializable {
    public int size() {
        return to - from;
    }

    /** The same fits, cut into runs of at most this many. */
    public List<SavedFits> split(int most) {
        List<SavedFits> parts = new ArrayList<>();
        for (long start = from; start < to; start += most) {
            parts.add(between((int) start, (int) Math.min(to, start + most)));
        }
        return parts;
    }

    public SavedFits between(int low, int high) {
        return new SavedFits(
                store,
                files.stream()
                        .filter(file -> file.from() < high && file.to() > low)
                        .toList(),
                low,
                high);
    }

    /** The same fits, cut where their files end. */
    public List<SavedFits> byFile() {
        List<SavedFits> parts = new ArrayList<>();
        int next = from;
        for (CheckpointFile file : files) {
            if (file.from() <= next && next < Math.min(to, file.to())) {
                parts.add(new SavedFits(store, List.of(file), next, Math.min(to, file.to())));
                next = Math.min(to, file.to());
            }
        }
        if (next < to) {
            throw new IllegalStateException("fit " + next + " was never saved");
        }
        return parts;
    }

    /** Visits each fit exactly once, in order, with its number from 0. */
    public void visit(ObjIntConsumer<Estimate> visitor) {
        for (SavedFits part : byFile()) {
            CheckpointFile file = part.files.get(0);
            ByteBuffer bytes = ByteBuffer.wrap(whole(file));
            for (int index = file.from(); index < part.to; index++) {
                Estimate estimate = CheckpointFile.decode(bytes);
                if (index >= part.from) {
                    visitor.accept(estimate, index);
                }
            }
        }
    }

    public List<Estimate> toList() {
        List<Estimate> estimates = new ArrayList<>();
        visit((estimate, index) -> estimates.add(estimate));
        return estimates;
    }

    private byte[] whole(CheckpointFile file) {
        byte[] content = store.read(file);
        if (!CheckpointFile.isWhole(content)) {
            throw new StorageException(
                    "The batch " + file.name() + " in " + store.folder().location()
                            + " is damaged. Run again to recompute it.",
                    new IOException("bad checksum"));
        }
        return content;
    }
}
