package dev.flypaper.model;

import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.IntStream;

/** Several blocks that serialize every function and result, as a cluster would. */
public final class SerializedBlocks<B> implements Blocks<B> {
    private final List<B> blocks;

    public SerializedBlocks(List<B> blocks) {
        this.blocks = blocks;
    }

    /** Runs of a frame's rows, with weights of 1. */
    public static WeightedSample<ModelFrame> split(ModelFrame frame, int count) {
        return new WeightedSample<>(new SerializedBlocks<>(IntStream.range(0, count)
                .mapToObj(k -> frame.select(IntStream.range(k * frame.size() / count, (k + 1) * frame.size() / count)
                        .toArray()))
                .map(block -> new WeightedSample.Weighted<>(block, Samples.ones(block.size())))
                .toList()));
    }

    @SuppressWarnings({"unchecked", "BanSerializableRead"})
    public static <T> T copy(T value) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(value);
            }
            return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError("cannot cross a network", e);
        }
    }

    @Override
    public <R> R reduce(Pass<B, R> pass, Merge<R> merge) {
        Pass<B, R> sent = copy(pass);
        return blocks.stream()
                .map(block -> copy(sent.over(block)))
                .reduce(copy(merge)::of)
                .orElseThrow();
    }

    @Override
    public <C> Blocks<C> map(Pass<B, C> change) {
        return new SerializedBlocks<>(blocks.stream().map(copy(change)::over).toList());
    }
}
