package dev.flypaper.bench;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The cells of {@link SizeStudy}. In each, the term or test that is named has a true null. */
final class SizeDesigns {
    private static final String JACKKNIFE = "bootstrap.scheme = jackknife";
    private static final int MEAN_SIZE = 10;

    private SizeDesigns() {}

    /**
     * One design.
     *
     * @param data draws a sample, as the lines of a CSV file
     * @param remedy the keys that its warning advises, or nothing
     */
    record Cell(String name, Function<RandomStream, String> data, String job, String subject, String remedy) {}

    static List<Cell> all() {
        List<Cell> cells = new ArrayList<>();
        for (boolean effects : new boolean[] {false, true}) {
            for (int count : new int[] {6, 12, 40}) {
                for (boolean equal : new boolean[] {true, false}) {
                    for (int treated : new int[] {1, 2, 5, count / 2}) {
                        String model = "model { type = linear, outcome = y, "
                                + (effects ? "x = [d, x, post], absorb = [g] }" : "x = [d, x] }");
                        cells.add(new Cell(
                                count + (equal ? " equal" : " unequal") + " clusters, " + treated + " treated"
                                        + (effects ? ", effects" : ""),
                                random -> clusters(random, count, equal, treated, effects),
                                model + "\nbootstrap.cluster = g",
                                "d",
                                JACKKNIFE));
                    }
                }
            }
        }
        for (int strata : new int[] {15, 30}) {
            cells.add(new Cell(
                    strata + " strata of two clusters",
                    random -> strata(random, strata),
                    "model { type = linear, outcome = y, x = [d] }, data.weights = w, bootstrap { cluster = g, strata = h }",
                    "d",
                    "bootstrap.scheme = survey"));
        }
        String iv = "model { type = linear, outcome = y, instruments = [z1, z2, z3], endogenous = ";
        String andersonRubin = "bootstrap.intervals = [anderson-rubin]";
        cells.add(new Cell("weak instruments", random -> instruments(random, 0.08), iv + "[d] }", "d", andersonRubin));
        cells.add(new Cell(
                "instruments near F = 10", random -> instruments(random, 0.19), iv + "[d] }", "d", andersonRubin));
        cells.add(new Cell("strong instruments", random -> instruments(random, 0.5), iv + "[d] }", "d", andersonRubin));
        cells.add(new Cell(
                "jointly unidentified instruments", random -> instruments(random, 0.5), iv + "[d, twin] }", "d", ""));
        for (int rows : new int[] {2, 5, 20}) {
            cells.add(new Cell(
                    "a level with " + rows + " of 200 rows",
                    random -> rareLevel(random, rows),
                    "model { type = linear, outcome = y, x = [x, \"factor(d)\"] }",
                    "d=1",
                    JACKKNIFE));
        }
        for (int count : new int[] {12, 40}) {
            cells.add(new Cell(
                    "ordered probit, " + count + " clusters",
                    random -> clusters(random, count, true, count / 2, false),
                    "data.columns.answer = \"(y > -0.5) + (y > 0.5)\", model { type = ordered-probit, outcome = answer, x = [d, x] }, bootstrap.cluster = g",
                    "d",
                    JACKKNIFE));
            cells.add(new Cell(
                    "kinked budget, " + count + " clusters", random -> kinked(random, count), """
      model { type = kinked-budget, outcome = q, form = linear, x = [d], fixed { "demand:income" = 0 }
        budget { income = 1000, tariff = [{ from = 0, price = p1 }, { from = kink, price = p2 }] } }
      bootstrap.cluster = g""", "d", JACKKNIFE));
        }
        for (String scheme : List.of("poisson", "bayesian")) {
            for (boolean clustered : new boolean[] {false, true}) {
                cells.add(new Cell(
                        "rank test, " + scheme + (clustered ? ", 40 clusters" : ""),
                        random -> rank(random, clustered ? 0.5 : 0),
                        "model { type = reduced-rank, outcomes = [y1, y2, y3, y4], restricted = [z1, z2, z3] }, bootstrap.scheme = "
                                + scheme + (clustered ? ", bootstrap.cluster = g" : ""),
                        "rank",
                        ""));
            }
        }
        return cells;
    }

    /**
     * Unequal sizes rise as exp(4g/G), as in MacKinnon and Webb (2017), and the treated clusters are drawn at random. A fifth
     * of the error's variance is shared in a cluster. With effects, treatment starts in the second of two periods, and that
     * share is drawn anew in each.
     */
    private static String clusters(RandomStream random, int count, boolean equal, int treated, boolean effects) {
        double[] sizes = IntStream.range(0, count)
                .mapToDouble(g -> equal ? 1 : Math.exp(4.0 * g / count))
                .toArray();
        double[] lots = DoubleStream.generate(random::uniform).limit(count).toArray();
        StringBuilder csv = new StringBuilder("g,post,d,x,y\n");
        for (int g = 0; g < count; g++) {
            double lot = lots[g];
            int chosen = Arrays.stream(lots).filter(other -> other < lot).count() < treated ? 1 : 0;
            double level = effects ? random.normal() : 0;
            double shared = random.normal();
            for (int post = 0; post < 2; post++) {
                shared = effects ? random.normal() : shared;
                for (long row = Math.max(1, Math.round(MEAN_SIZE / 2.0 * count * sizes[g] / Matrices.sum(sizes)));
                        row > 0;
                        row--) {
                    double x = random.normal();
                    line(
                            csv,
                            g,
                            post,
                            effects ? chosen * post : chosen,
                            x,
                            level + 0.5 * x + Math.sqrt(0.2) * shared + Math.sqrt(0.8) * random.normal());
                }
            }
        }
        return csv.toString();
    }

    private static String strata(RandomStream random, int count) {
        StringBuilder csv = new StringBuilder("h,g,w,d,y\n");
        for (int g = 0; g < 2 * count; g++) {
            double regressor = random.normal();
            double shared = random.normal();
            for (int row = 0; row < 6; row++) {
                line(
                        csv,
                        g >> 1,
                        g,
                        1 + 2 * random.uniform(),
                        0.5 * regressor + random.normal(),
                        0.5 * shared + random.normal());
            }
        }
        return csv.toString();
    }

    /** The errors' correlation is 0.7, and their spread grows with the first instrument. The twin has the same first stage. */
    private static String instruments(RandomStream random, double strength) {
        StringBuilder csv = new StringBuilder("z1,z2,z3,d,twin,y\n");
        for (int row = 0; row < 400; row++) {
            double[] z = {random.normal(), random.normal(), random.normal()};
            double spread = Math.sqrt((1 + z[0] * z[0]) / 2);
            double first = random.normal();
            double fitted = strength * Matrices.sum(z);
            line(
                    csv,
                    z[0],
                    z[1],
                    z[2],
                    fitted + spread * first,
                    fitted + random.normal(),
                    spread * (0.7 * first + Math.sqrt(0.51) * random.normal()));
        }
        return csv.toString();
    }

    private static String rareLevel(RandomStream random, int rows) {
        StringBuilder csv = new StringBuilder("d,x,y\n");
        IntStream.range(0, 200).forEach(row -> line(csv, row < rows ? 1 : 0, random.normal(), random.normal()));
        return csv.toString();
    }

    /** Demand is 30 − 8·price, under two rising blocks, with half of the clusters treated and tastes shared within them. */
    private static String kinked(RandomStream random, int count) {
        StringBuilder csv = new StringBuilder("g,d,p1,p2,kink,q\n");
        for (int g = 0; g < count; g++) {
            double shared = 1.5 * random.normal();
            for (int row = 0; row < MEAN_SIZE; row++) {
                double low = 0.4 + 0.6 * random.uniform();
                double high = low + 0.5 + 0.5 * random.uniform();
                double kink = 18 + 6 * random.uniform();
                double taste = 30 + shared + 3 * random.normal();
                line(
                        csv,
                        g,
                        g % 2,
                        low,
                        high,
                        kink,
                        Math.min(taste - 8 * low, Math.max(kink, taste - 8 * high)) + random.normal());
            }
        }
        return csv.toString();
    }

    /** Seven years of 40 districts, with a rank of 1. This share of each variable's variance stays with its district. */
    private static String rank(RandomStream random, double lasting) {
        StringBuilder csv = new StringBuilder("g,z1,z2,z3,y1,y2,y3,y4\n");
        for (int g = 0; g < 40; g++) {
            double[] shared = DoubleStream.generate(random::normal).limit(7).toArray();
            for (int year = 0; year < 7; year++) {
                double[] v = Arrays.stream(shared)
                        .map(own -> Math.sqrt(lasting) * own + Math.sqrt(1 - lasting) * random.normal())
                        .toArray();
                double total = 0.5 * (v[0] + v[1] - v[2]);
                line(csv, g, v[0], v[1], v[2], total + v[3], total + v[4], total + v[5], total + v[6]);
            }
        }
        return csv.toString();
    }

    private static void line(StringBuilder csv, double... values) {
        csv.append(Arrays.stream(values)
                        .mapToObj(value -> String.valueOf(Math.rint(value * 1e4) / 1e4))
                        .collect(Collectors.joining(",")))
                .append('\n');
    }
}
