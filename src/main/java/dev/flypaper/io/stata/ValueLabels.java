package dev.flypaper.io.stata;

import dev.flypaper.column.Labels;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One set of value labels. Codes that share a label get their code after it, so that they stay distinct.
 * @param written the labels as the file has them
 * @param guessed its labels that are not valid in the file's encoding
 */
record ValueLabels(Map<Integer, String> labels, Map<Integer, String> written, List<String> guessed)
        implements Serializable {
    static final ValueLabels NONE = new ValueLabels(Map.of(), Map.of(), List.of());

    private static final int LONGEST_LABEL = 32_000;
    private static final int MOST_CHARACTERS = 64 << 20;

    /** The file's sets, by name. */
    static Map<String, ValueLabels> read(DtaHeader header) throws IOException {
        Map<String, ValueLabels> sets = new HashMap<>();
        boolean tagged = header.isTagged();
        int nameSize = DtaHeader.nameSize(header.release());
        try (DtaStream bytes = new DtaStream(header.file(), header.labels(), header.bigEndian())) {
            bytes.expect(tagged ? "<value_labels>" : "");
            while (tagged ? bytes.accept("<lbl>") : bytes.left() > 0) {
                boolean old = header.release() == 105;
                long size = bytes.unsigned(old ? 2 : 4);
                String name = header.strings().decode(bytes.take(nameSize), 0, nameSize);
                bytes.skip(old ? 1 : 3);
                sets.put(name, old ? oldTable(bytes, (int) size, header.strings()) : table(bytes, header.strings()));
                bytes.expect(tagged ? "</lbl>" : "");
            }
            bytes.expect(tagged ? "</value_labels></stata_dta>" : "");
        }
        return sets;
    }

    @Nullable
    String of(double code) {
        return code == (int) code ? labels.get((int) code) : null;
    }

    /** Whether the words hold the code's label, with or without the code after it. */
    boolean isAmong(double code, Set<String> words) {
        String label = of(code);
        return label != null && (words.contains(label) || words.contains(written.get((int) code)));
    }

    /** A label that differs from the word only in case or spacing, unless one is the word itself. */
    Optional<String> nearMiss(String word) {
        String likeness = Labels.likeness(word);
        return written.containsValue(word)
                ? Optional.empty()
                : written.values().stream()
                        .filter(label -> Labels.likeness(label).equals(likeness))
                        .findFirst();
    }

    private static ValueLabels table(DtaStream bytes, DtaTextDecoder strings) throws IOException {
        long count = bytes.unsigned(4);
        long length = bytes.unsigned(4);
        byte[] offsets = bytes.take(4 * count);
        byte[] codes = bytes.take(4 * count);
        byte[] text = bytes.take(length);
        Map<Integer, String> labels = new HashMap<>();
        List<String> guessed = new ArrayList<>();
        long characters = 0;
        for (int i = 0; i < count; i++) {
            long offset = DtaStream.unsigned(offsets, 4 * i, 4, bytes.bigEndian);
            if (offset >= length || characters > MOST_CHARACTERS) {
                throw new IOException("a value label lies outside its table.");
            }
            int most = (int) Math.min(LONGEST_LABEL, length - offset);
            String label = strings.decode(text, (int) offset, most);
            characters += label.length();
            if (!label.isEmpty()) {
                labels.put((int) DtaStream.unsigned(codes, 4 * i, 4, bytes.bigEndian), label);
            }
            if (strings.isGuessed(text, (int) offset, most)) {
                guessed.add(label);
            }
        }
        return distinct(labels, guessed);
    }

    /** Release 105 has codes of two bytes, and then labels of eight. */
    private static ValueLabels oldTable(DtaStream bytes, int count, DtaTextDecoder strings) throws IOException {
        byte[] codes = bytes.take(2L * count);
        Map<Integer, String> labels = new HashMap<>();
        List<String> guessed = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            byte[] text = bytes.take(8);
            String label = strings.decode(text, 0, text.length);
            if (!label.isEmpty()) {
                labels.put((int) (short) DtaStream.unsigned(codes, 2 * i, 2, bytes.bigEndian), label);
            }
            if (strings.isGuessed(text, 0, text.length)) {
                guessed.add(label);
            }
        }
        return distinct(labels, guessed);
    }

    private static ValueLabels distinct(Map<Integer, String> written, List<String> guessed) {
        Map<Integer, String> labels = new HashMap<>(written);
        Map<String, Long> uses =
                labels.values().stream().collect(Collectors.groupingBy(label -> label, Collectors.counting()));
        labels.replaceAll((code, label) -> uses.getOrDefault(label, 0L) > 1 ? label + " (" + code + ")" : label);
        return new ValueLabels(labels, written, guessed);
    }
}
