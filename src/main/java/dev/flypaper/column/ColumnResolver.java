package dev.flypaper.column;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.util.List;
import java.util.function.Predicate;

/** Finds a column by the name that a job gives it: exactly, else in another case, else by its outline. */
public final class ColumnResolver {
    private final List<String> names;

    public ColumnResolver(List<String> names) {
        this.names = names;
    }

    /** The column of exactly this name, or -1. */
    public int exact(String name) {
        return only(name, name::equals);
    }

    /** The column that the name means, or -1. */
    public int find(String name) {
        int found = exact(name);
        if (found < 0) {
            found = only(name, name::equalsIgnoreCase);
        }
        if (found < 0) {
            String outline = Labels.outline(name);
            found = only(name, other -> Labels.outline(other).equals(outline));
        }
        return found;
    }

    /** As {@link #find}, refusing an unknown name. */
    public int require(String name, String key) {
        int found = find(name);
        if (found < 0) {
            throw new InputException(key + " names the unknown column '" + name + "'." + choices(name));
        }
        return found;
    }

    /** Tells that a name under a job key was matched to a column that is spelled otherwise. */
    public static Notice looseMatch(String key, String name, String column) {
        return NoticeCode.LOOSE_NAME.of("In " + key + ", '" + name + "' is read as the column '" + column + "'.");
    }

    /** Sentences that suggest the nearest column and list them all. */
    public String choices(String name) {
        return MessageText.suggestion(name, names) + " The columns are: " + MessageText.list(names) + ".";
    }

    private int only(String name, Predicate<String> matches) {
        List<String> found = names.stream().filter(matches).toList();
        if (found.size() > 1) {
            String first = found.get(0);
            String second = found.get(1);
            throw new InputException(
                    first.equals(second)
                            ? "The header has a duplicate: '" + first
                                    + "' names more than one column. Rename one in the file."
                            : "'" + name + "' could mean the column '" + first + "' or '" + second
                                    + "'. Write the exact name.");
        }
        return found.isEmpty() ? -1 : names.indexOf(found.get(0));
    }
}
