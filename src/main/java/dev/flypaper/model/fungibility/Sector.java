package dev.flypaper.model.fungibility;

import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A function of government, with what it spends from its own resources and the grant that it gets. */
record Sector(String name, Variable own, Variable grant) implements Serializable {
    static Sector read(Settings sector) {
        sector.allow("name", "own", "grant");
        String name = sector.text("name");
        if (name.isBlank() || name.contains(":")) {
            throw sector.fault("name", "is '" + name + "', but must be a word with no colon, since it names terms.");
        }
        return new Sector(name, Variable.number(sector, "own"), Variable.number(sector, "grant"));
    }

    static List<String> names(List<Sector> sectors) {
        return sectors.stream().map(Sector::name).toList();
    }

    double total(ModelFrame frame, int row) {
        return frame.numbers(own.expression())[row] + frame.numbers(grant.expression())[row];
    }

    /** The matching ratio, grant / (own + grant). */
    double[] match(ModelFrame frame) {
        double[] spent = frame.numbers(own.expression());
        double[] granted = frame.numbers(grant.expression());
        double[] ratios = new double[frame.size()];
        Arrays.setAll(ratios, i -> granted[i] / (spent[i] + granted[i]));
        return ratios;
    }
}
