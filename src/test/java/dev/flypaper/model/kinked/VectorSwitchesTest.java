package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class VectorSwitchesTest {
    private static final int ROWS = 200;

    static Stream<RandomBudgets> samples() {
        return Stream.of(RandomBudgets.Kind.TARIFF, RandomBudgets.Kind.TAX)
                .map(kind -> RandomBudgets.of(kind, DemandForm.LINEAR, ROWS))
                .flatMap(sample -> Stream.of(sample, sample.withCorner()));
    }

    /** The expected bounds are the plain envelope's, which {@link UtilityEnvelopeTest} compares with direct utility. */
    @ParameterizedTest
    @MethodSource("samples")
    void mostSwitchesAreAcceptedAndLieWhereThePlainEnvelopePutsThem(RandomBudgets sample) {
        KinkedBlock block = sample.block();
        RandomStream random = new RandomStream(5);
        int eligible = 0;
        int accepted = 0;
        for (int trial = 0; trial < 20; trial++) {
            Preferences preferences = sample.with(2, -Fixtures.between(random, 2, 20))
                    .with(3, Fixtures.between(random, -0.04, 0.02))
                    .preferences();
            UtilityEnvelope envelope = new UtilityEnvelope(block.budgets(), preferences);
            for (KinkedTile tile : KinkedTile.cut(block, block.order(), Matrices.filled(ROWS, 1), false)) {
                VectorPieces pieces = new VectorPieces(tile.width, tile.width * tile.pieces(), 2);
                VectorSwitches switches = new VectorSwitches(tile.width, tile.width * tile.pieces());
                pieces.placeAsConvex(tile, preferences);
                if (tile.twoRuns == null || !switches.place(tile, tile.twoRuns, preferences, pieces)) {
                    continue;
                }
                for (int lane : tile.bent) {
                    eligible += TwoRunBudgets.onlyFall(block.budgets(), tile.rows[lane]) >= 0 ? 1 : 0;
                    if (switches.notAccepted(new int[] {lane}).length == 0) {
                        accepted++;
                        assertThat(envelope.solve(tile.rows[lane])).isTrue();
                        assertSameBounds(envelope, pieces, tile.width, lane);
                    }
                }
            }
        }
        assertThat(accepted).isGreaterThan(20).isGreaterThan(eligible / 2);
    }

    private static void assertSameBounds(UtilityEnvelope envelope, VectorPieces pieces, int width, int lane) {
        for (int rank = 1; rank < envelope.size(); rank++) {
            for (int piece = envelope.piece(rank - 1) + 1; piece <= envelope.piece(rank); piece++) {
                assertThat(pieces.bounds[piece * width + lane] + pieces.index[lane])
                        .isCloseTo(envelope.bound(rank), within(1e-9));
            }
        }
    }
}
