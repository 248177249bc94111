package dev.flypaper.io.input;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.spark.Batches;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

/** Identifies data. Resuming a run depends on it, so nothing here may change. */
public final class Fingerprint {
    private static final int BLOCK = 1 << 25;

    private record Block(DataFile file, long offset) implements Serializable {}

    private Fingerprint() {}

    /**
     * The SHA-256 of the SHA-256 of each 32 MiB block of each file. A file's first block starts with the
     * {@code name=value/} of its partition folders, since those are data too.
     */
    public static String ofFiles(SplitRunner runner, List<DataFile> files) {
        List<Block> blocks = new ArrayList<>();
        for (DataFile file : files) {
            for (long offset = 0; offset < file.length(); offset += BLOCK) {
                blocks.add(new Block(file, offset));
            }
        }
        MessageDigest digest = DigestUtils.getSha256Digest();
        runner.map(blocks, Fingerprint::digest).forEach(digest::update);
        return HexFormat.of().formatHex(digest.digest());
    }

    /** The SHA-256 of each column's name and of a sum over its rows, which no partitioning changes. */
    public static String ofValues(List<String> names, Batches batches) {
        List<long[]> sums = batches.collect(Fingerprint::sums);
        MessageDigest digest = DigestUtils.getSha256Digest();
        for (int j = 0; j < names.size(); j++) {
            long total = 0;
            for (long[] sum : sums) {
                total += sum[j];
            }
            digest.update((names.get(j) + "=" + total + "/").getBytes(StandardCharsets.UTF_8));
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static long[] sums(Batch batch) {
        long[] sums = new long[batch.columns().size()];
        for (int j = 0; j < sums.length; j++) {
            Column column = batch.columns().get(j);
            double[] values = column.values();
            for (int i = 0; i < batch.size(); i++) {
                String text = column.text(i);
                long bits = values == null ? 0 : Double.doubleToLongBits(values[i]);
                sums[j] += RandomStream.key(text == null ? bits : RandomStream.key(text), batch.firstRow() + i);
            }
        }
        return sums;
    }

    private static byte[] digest(Block block) {
        MessageDigest digest = DigestUtils.getSha256Digest();
        if (block.offset == 0) {
            block.file
                    .partitions()
                    .forEach((name, value) ->
                            digest.update((name + "=" + value + "/").getBytes(StandardCharsets.UTF_8)));
        }
        try (DataInputStream stream = new DataInputStream(block.file.open(block.offset))) {
            byte[] buffer = new byte[1 << 16];
            for (long left = Math.min(BLOCK, block.file.length() - block.offset); left > 0; left -= buffer.length) {
                int size = (int) Math.min(left, buffer.length);
                stream.readFully(buffer, 0, size);
                digest.update(buffer, 0, size);
            }
        } catch (IOException e) {
            throw block.file.unreadable(e);
        }
        return digest.digest();
    }
}
