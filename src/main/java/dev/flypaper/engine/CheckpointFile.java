package dev.flypaper.engine;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A saved run of consecutive fits, in format version 1: each fit's status, message, log-likelihood, iterations and
 * values, big-endian, and last a CRC-32 of all before it. The checksum exposes a torn file, so no rename is needed.
 *
 * @param series the key of the starts, surface or replicates that it belongs to
 * @param from its first fit, from 0
 * @param to one past its last
 * @param attempt keeps two attempts at one range apart
 */
public record CheckpointFile(String series, int from, int to, String attempt) implements Serializable {
    private static final List<FitStatus> STATUSES = List.of(FitStatus.OK, FitStatus.BOUNDARY, FitStatus.FAILED);
    private static final Pattern NAME = Pattern.compile("([0-9a-f]{16})-(\\d{1,9})-(\\d{1,9})-([0-9a-f]{8})\\.batch");

    static Optional<CheckpointFile> parse(String name) {
        Matcher parts = NAME.matcher(name);
        return parts.matches()
                ? Optional.of(new CheckpointFile(
                        parts.group(1),
                        Integer.parseInt(parts.group(2)),
                        Integer.parseInt(parts.group(3)),
                        parts.group(4)))
                : Optional.empty();
    }

    String name() {
        return series + "-" + from + "-" + to + "-" + attempt + ".batch";
    }

    static byte[] encode(List<Estimate> estimates) {
        List<byte[]> messages = estimates.stream()
                .map(estimate -> estimate.message().getBytes(StandardCharsets.UTF_8))
                .toList();
        int size = Integer.BYTES;
        for (int k = 0; k < estimates.size(); k++) {
            size += 1
                    + 3 * Integer.BYTES
                    + messages.get(k).length
                    + Double.BYTES * (1 + estimates.get(k).values().length);
        }
        ByteBuffer bytes = ByteBuffer.allocate(size);
        for (int k = 0; k < estimates.size(); k++) {
            Estimate estimate = estimates.get(k);
            bytes.put((byte) STATUSES.indexOf(estimate.status()))
                    .putInt(messages.get(k).length)
                    .put(messages.get(k));
            bytes.putDouble(estimate.logLikelihood())
                    .putInt(estimate.iterations())
                    .putInt(estimate.values().length);
            for (double value : estimate.values()) {
                bytes.putDouble(value);
            }
        }
        return bytes.putInt(checksum(bytes.array())).array();
    }

    static boolean isWhole(byte[] content) {
        return content.length > Integer.BYTES
                && ByteBuffer.wrap(content).getInt(content.length - Integer.BYTES) == checksum(content);
    }

    /** Reads the next fit of a whole file. */
    static Estimate decode(ByteBuffer bytes) {
        FitStatus status = STATUSES.get(bytes.get());
        byte[] message = new byte[bytes.getInt()];
        bytes.get(message);
        double logLikelihood = bytes.getDouble();
        int iterations = bytes.getInt();
        double[] values = new double[bytes.getInt()];
        for (int j = 0; j < values.length; j++) {
            values[j] = bytes.getDouble();
        }
        return new Estimate(status, new String(message, StandardCharsets.UTF_8), logLikelihood, iterations, values);
    }

    private static int checksum(byte[] content) {
        CRC32 checksum = new CRC32();
        checksum.update(content, 0, content.length - Integer.BYTES);
        return (int) checksum.getValue();
    }
}
