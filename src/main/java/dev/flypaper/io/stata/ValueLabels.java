package dev.flypaper.io.stata;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One set of value labels. Codes that share a label get their code after it, so that they stay distinct.
 *
 * @param guessed its labels that are not valid in the file's encoding
 */
record ValueLabels(Map<Integer, String> labels, List<String> guessed) implements Serializable {
    static final ValueLabels NONE = new ValueLabels(Map.of(), List.of());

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
                bytes.skip(4);
                String name = header.strings().decode(bytes.take(nameSize), 0, nameSize);
                bytes.skip(3);
                sets.put(name, table(bytes, header.strings()));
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
        Map<String, Long> uses =
                labels.values().stream().collect(Collectors.groupingBy(label -> label, Collectors.counting()));
        labels.replaceAll((code, label) -> uses.getOrDefault(label, 0L) > 1 ? label + " (" + code + ")" : label);
        return new ValueLabels(labels, guessed);
    }
}
