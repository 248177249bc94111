package dev.flypaper.run;

import dev.flypaper.api.RowLikelihood;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.ClassUtils;

/**
 * Tells one version of a user's likelihood from another, by its serialized fields and by the bytecode of its classes and
 * of those whose methods and fields they use. The JDK, Spark and Flypaper's API are left out.
 */
public final class CodeDigest {
    private static final Pattern PLATFORM =
            Pattern.compile("(java|javax|jdk|sun|scala|org/apache|dev/flypaper/api)/.*|\\[.*");
    /** The nearest are taken first. Any beyond these belong to a large library. */
    private static final int MOST_CLASSES = 500;

    private CodeDigest() {}

    public static String of(RowLikelihood likelihood) {
        MessageDigest digest = DigestUtils.getSha256Digest();
        Set<String> seen = new HashSet<>();
        Deque<String> open = new ArrayDeque<>();
        try {
            serialize(likelihood, digest)
                    .forEach(type -> open.add(type.getName().replace('.', '/')));
            while (!open.isEmpty() && seen.size() < MOST_CLASSES) {
                String name = open.remove();
                if (PLATFORM.matcher(name).matches() || !seen.add(name)) {
                    continue;
                }
                try (InputStream in = likelihood.getClass().getClassLoader().getResourceAsStream(name + ".class")) {
                    if (in != null) {
                        byte[] bytes = in.readAllBytes();
                        digest.update(bytes);
                        open.addAll(owners(new DataInputStream(new ByteArrayInputStream(bytes))));
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Adds an object's fields to a digest, and returns the classes and interfaces of all that it holds. */
    private static List<Class<?>> serialize(Object object, MessageDigest digest) throws IOException {
        List<Class<?>> types = new ArrayList<>();
        try (ObjectOutputStream out =
                new ObjectOutputStream(new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
                    @Override
                    protected void annotateClass(Class<?> type) {
                        types.add(type);
                        types.addAll(ClassUtils.getAllInterfaces(type));
                    }
                }) {
            out.writeObject(object);
        } catch (NotSerializableException e) {
            // A job that is small enough to stay on the driver runs all the same, and is known by the classes so far.
        }
        return types;
    }

    /**
     * The classes whose members a class file uses, from its constant pool (The Java Virtual Machine Specification, 4.4). A
     * class that only encloses it is not among them, so that the rest of the user's program may change.
     */
    private static List<String> owners(DataInputStream in) throws IOException {
        in.skipNBytes(8);
        String[] texts = new String[in.readUnsignedShort()];
        int[] nameOf = new int[texts.length];
        List<Integer> owners = new ArrayList<>();
        for (int entry = 1; entry < texts.length; entry++) {
            switch (in.readUnsignedByte()) {
                case 1 -> texts[entry] = in.readUTF();
                case 7 -> nameOf[entry] = in.readUnsignedShort();
                case 9, 10, 11 -> owners.add(in.readInt() >>> 16);
                case 5, 6 -> {
                    in.skipNBytes(8);
                    entry++; // A long or a double takes two entries.
                }
                case 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                default -> in.skipNBytes(4);
            }
        }
        return owners.stream().map(owner -> texts[nameOf[owner]]).toList();
    }
}
