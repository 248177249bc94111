package dev.flypaper.render.paper;

import dev.flypaper.render.NumberFormats;
import java.text.Normalizer;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Text as pdflatex takes it with no packages, and about how wide it is. */
final class LatexText {
    private static final Map<Character, String> ACCENTS = commands(
            "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0323d \u0326c \u0327c \u0328k \u0331b");
    private static final Map<Character, String> LETTERS =
            commands("ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi £pounds §S …dots");

    /** The default encoding lacks these, and the hook of ą, so the font changes for one letter. */
    private static final Map<Character, String> IN_T1 =
            commands("ðdh ÐDH đdj ĐDJ þth ÞTH ŋng ŊNG «guillemotleft »guillemotright");

    private static final Map<Character, String> SYMBOLS = commands(
            "×times ≤leq ≥geq ≠neq ±pm ∞infty ·cdot |vert \\backslash ~sim αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi"
                    + " ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega");

    /** A word may break after so many letters, since a narrow column cannot count on hyphenation. */
    private static final int LONGEST_WORD = 14;

    private LatexText() {}

    private static Map<Character, String> commands(String pairs) {
        return Stream.of(pairs.split(" ", -1))
                .collect(Collectors.toMap(pair -> pair.charAt(0), pair -> "\\" + pair.substring(1)));
    }

    /** What is left outside ASCII is of another script. */
    static String escape(String label) {
        StringBuilder tex = new StringBuilder();
        String previous = "";
        int unbroken = 0;
        for (Matcher letter = Pattern.compile("(?s)\\P{M}\\p{M}*|.")
                        .matcher(Normalizer.normalize(NumberFormats.oneLine(label), Normalizer.Form.NFD));
                letter.find();
                previous = letter.group()) {
            unbroken = letter.group().equals(" ") ? 0 : unbroken + 1;
            if (unbroken > LONGEST_WORD && !".,;:)".contains(letter.group())) {
                tex.append("\\allowbreak{}");
                unbroken = 1;
            }
            // Two of these would join into a ligature.
            tex.append(previous.equals(letter.group()) && "-',".contains(previous) ? "{}" : "")
                    .append(letter.group().length() == 1 ? plain(letter.group().charAt(0)) : accented(letter.group()));
        }
        return tex.toString();
    }

    private static String plain(char c) {
        return switch (c) {
            case '#', '$', '%', '&', '_' -> "\\" + c;
            case '{', '}' -> "$\\" + c + "$";
            case '<', '>' -> "$" + c + "$";
            case '^', '`' -> "\\" + c + "{}";
            // After the end of a row or a rule, these would be read as its options.
            case '[', '*' -> "{" + c + "}";
            case '−' -> "$-$";
            case '²' -> "$^2$";
            case '³' -> "$^3$";
            case '°' -> "$^\\circ$";
            case '€' -> "\\texteuro{}";
            case '–' -> "--";
            case '—' -> "---";
            case '’', '\u02bc' -> "'";
            case '‘', '\u02bb' -> "{}`";
            case '“' -> "``";
            case '”', '"' -> "''";
            case '\u00a0' -> "~";
            default ->
                LETTERS.containsKey(c)
                        ? "{" + LETTERS.get(c) + "}"
                        : IN_T1.containsKey(c)
                                ? inT1(IN_T1.getOrDefault(c, ""))
                                : SYMBOLS.containsKey(c) ? "$" + SYMBOLS.get(c) + "$" : String.valueOf(c);
        };
    }

    /** A Latin letter with a mark that TeX lacks, as some Vietnamese ones have, keeps its other marks. */
    private static String accented(String letter) {
        if (Character.UnicodeScript.of(letter.codePointAt(0)) != Character.UnicodeScript.LATIN) {
            String whole = Normalizer.normalize(letter, Normalizer.Form.NFC);
            return whole.length() == 1 ? plain(whole.charAt(0)) : whole;
        }
        String tex = plain(letter.charAt(0));
        for (char mark : letter.substring(1).toCharArray()) {
            tex = ACCENTS.containsKey(mark) ? ACCENTS.get(mark) + "{" + tex + "}" : tex;
        }
        return letter.contains("\u0328") ? inT1(tex) : tex;
    }

    private static String inT1(String tex) {
        return "{\\fontencoding{T1}\\selectfont" + tex + "}";
    }

    /** In ems of Computer Modern, rounded up. */
    static double width(String text) {
        return text.chars()
                .mapToDouble(c -> ".,:;'|il ".indexOf(c) >= 0
                        ? 0.34
                        : "()[]fjrst".indexOf(c) >= 0
                                ? 0.41
                                : Character.isDigit(c) || "acegoz*".indexOf(c) >= 0
                                        ? 0.52
                                        : "mwMW".indexOf(c) >= 0 || c > 0x2000
                                                ? 1.05
                                                : Character.isLowerCase(c) ? 0.58 : 0.81)
                .sum();
    }

    /** Of the widest part that cannot break. */
    static double leastWidth(String text) {
        return Pattern.compile("\\S{1," + LONGEST_WORD + "}")
                .matcher(text)
                .results()
                .mapToDouble(part -> width(part.group()))
                .max()
                .orElse(0);
    }
}
