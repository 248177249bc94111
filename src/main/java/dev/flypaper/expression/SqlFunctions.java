package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import java.util.List;

/** Where an expression turns for the functions and operators that only Spark SQL has. */
public interface SqlFunctions {
    /** Stands for an argument in a template. It is a character that Unicode keeps out of text. */
    String HOLE = "\uffff";

    /** For expressions that are evaluated where Spark SQL is not at hand. */
    SqlFunctions NONE = (template, arguments) -> {
        throw template.matches("(?s)\\w+\\(.*")
                ? unknown(template, " Allowed: " + MessageText.list(Functions.NAMES, 100) + ".")
                : new InputException("Only numbers and conditions can be used here.");
    };

    /** The typed node for a piece of SQL, in which each hole stands for the next argument. Refuses faulty SQL. */
    Expression sql(String template, List<Expression> arguments);

    /** The refusal of a call to a function that does not exist. */
    static InputException unknown(String call, String advice) {
        String name = call.replaceFirst("(?s)\\(.*", "");
        return new InputException(
                "There is no function '" + name + "'." + MessageText.suggestion(name, Functions.NAMES) + advice);
    }
}
