package dev.flypaper.io.input;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.spark.Batches;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Identifies data. Resuming a run depends on it, so the value for given data may never change.
 *
 * @param files with the checksums of the very bytes that were hashed
 */
public record Fingerprint(String value, List<StoredFile> files) {
    private static final int BLOCK = 1 << 25;

    private record Block(StoredFile file, long offset) implements Serializable {}

    private record Hashed(byte[] digest, int[] checksums) implements Serializable {}

    /**
     * The SHA-256 of the SHA-256 of each 32 MiB block of each file. A file's first block starts with the
     * {@code name=value/} of its partition folders, since those are data too.
     */
    static Fingerprint ofFiles(SplitRunner runner, List<StoredFile> files) {
        List<Block> blocks = new ArrayList<>();
        for (StoredFile file : files) {
            for (long offset = 0; offset < file.length(); offset += BLOCK) {
                blocks.add(new Block(file, offset));
            }
        }
        MessageDigest digest = DigestUtils.getSha256Digest();
        Iterator<Hashed> hashes = runner.map(blocks, Fingerprint::hash).iterator();
        List<StoredFile> checked = new ArrayList<>();
        for (StoredFile file : files) {
            IntStream.Builder checksums = IntStream.builder();
            for (long offset = 0; offset < file.length(); offset += BLOCK) {
                Hashed block = hashes.next();
                digest.update(block.digest);
                Arrays.stream(block.checksums).forEach(checksums);
            }
            checked.add(file.withChecksums(checksums.build().toArray()));
        }
        return new Fingerprint(HexFormat.of().formatHex(digest.digest()), checked);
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

    /** For each column, a sum of hashes of its values and their rows. */
    public static long[] sums(Batch batch) {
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

    private static Hashed hash(Block block) {
        MessageDigest digest = DigestUtils.getSha256Digest();
        StoredFile file = block.file;
        if (block.offset == 0) {
            file.partitions()
                    .forEach((name, value) ->
                            digest.update((name + "=" + value + "/").getBytes(StandardCharsets.UTF_8)));
        }
        IntStream.Builder checksums = IntStream.builder();
        try (CheckedChannel channel = new CheckedChannel(file)) {
            for (long at = block.offset; at < Math.min(file.length(), block.offset + BLOCK); at += file.chunkBytes()) {
                ByteBuffer chunk = channel.chunk(at / file.chunkBytes());
                checksums.add(CheckedChannel.checksum(chunk));
                digest.update(chunk);
            }
        }
        return new Hashed(digest.digest(), checksums.build().toArray());
    }
}
