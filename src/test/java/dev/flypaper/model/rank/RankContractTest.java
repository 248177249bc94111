package dev.flypaper.model.rank;

import dev.flypaper.model.ModelContract;
import dev.flypaper.model.Samples;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.Map;

class RankContractTest extends ModelContract {
    @Override
    protected String model() {
        return "type = reduced-rank, outcomes = [y1, y2, y3], restricted = [aid, wealth], x = [size]";
    }

    @Override
    protected ModelFrame sample() {
        RandomStream random = new RandomStream(4);
        int rows = 900;
        double[] size = References.normals(random, rows);
        double[] aid = Matrices.plus(References.normals(random, rows), 0.5, size);
        double[] wealth = References.normals(random, rows);
        double[] shared = References.normals(random, rows);
        double[] total = Matrices.plus(Matrices.scaled(2, aid), -1, wealth);
        return new Samples(rows)
                .number("size", size)
                .number("aid", aid)
                .number("wealth", wealth)
                .number("y1", i -> 9 + 0.5 * total[i] + size[i] + shared[i] + random.normal())
                .number("y2", i -> 5 + 0.3 * total[i] - shared[i] + random.normal())
                .number("y3", i -> 3 + 0.2 * total[i] + random.normal())
                .frame();
    }

    @Override
    protected Map<String, Double> truth() {
        return Map.of(
                "political:y1:aid", 1.0,
                "bureaucratic:y2:wealth", -0.3,
                "bureaucratic:y1:size", 1.0,
                "total:aid", 2.0,
                "share:y3", 0.2);
    }

    @Override
    protected Map.Entry<String, String> regressorAndTerm() {
        return Map.entry("aid", "total:aid");
    }
}
