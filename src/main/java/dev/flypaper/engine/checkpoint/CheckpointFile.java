package dev.flypaper.engine.checkpoint;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;

/**
 * A saved run of consecutive fits, in format version 1: each fit's status, message, log-likelihood, iterations and
 * values, big-endian, and last a CRC-32 of all before it. The checksum exposes a torn file, so no rename is needed.
 *
 * @param key of the starts, surface or replicates that it belongs to
 * @param from its first fit, from 0
 * @param to one past its last
 * @param attempt keeps two attempts at one range apart
 */
public record CheckpointFile(String key, int from, int to, String attempt) implements Serializable {
    private static final List<FitStatus> STATUSES = List.of(FitStatus.OK, FitStatus.BOUNDARY, FitStatus.FAILED);
    private static final Pattern NAME = Pattern.compile("([0-9a-f]{16})-(\\d{1,9})-(\\d{1,9})-([0-9a-f]{8})\\.batch");

    static Optional<CheckpointFile> parse(String name) {
        Matcher parts = NAME.matcher(name);
        IntUnaryOperator number = group -> Integer.parseInt(parts.group(group));
        return parts.matches()
                ? Optional.of(
                        new CheckpointFile(parts.group(1), number.applyAsInt(2), number.applyAsInt(3), parts.group(4)))
                : Optional.empty();
    }

    String name() {
        return key + "-" + from + "-" + to + "-" + attempt + ".batch";
    }

    static void encode(List<Estimate> estimates, OutputStream out) throws IOException {
        CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
        DataOutputStream bytes = new DataOutputStream(new BufferedOutputStream(checked));
        for (Estimate estimate : estimates) {
            byte[] message = estimate.message().getBytes(StandardCharsets.UTF_8);
            bytes.writeByte(STATUSES.indexOf(estimate.status()));
            bytes.writeInt(message.length);
            bytes.write(message);
            bytes.writeDouble(estimate.logLikelihood());
            bytes.writeInt(estimate.iterations());
            bytes.writeInt(estimate.values().length);
            for (double value : estimate.values()) {
                bytes.writeDouble(value);
            }
        }
        bytes.flush();
        new DataOutputStream(out).writeInt((int) checked.getChecksum().getValue());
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
