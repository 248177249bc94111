package dev.flypaper;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.flypaper");

    /** Each package may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "api",
            "message",
            "numeric",
            "optimize",
            "column",
            "expression",
            "sample",
            "design",
            "model",
            "inference",
            "spark",
            "io",
            "job",
            "data",
            "engine",
            "results",
            "render",
            "run",
            "cli");

    @Test
    void dataFlowsOneWay() {
        for (int i = 0; i + 1 < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(i, i + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(i + 1, LAYERS.size())))
                    .allowEmptyShould(true)
                    .check(CLASSES);
        }
    }

    @Test
    void theMathematicsKnowsNothingOfSparkOrHocon() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(LAYERS.subList(0, LAYERS.indexOf("spark"))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..", "com.typesafe..")
                .check(CLASSES);
    }

    private static String[] packages(List<String> layers) {
        return layers.stream().map(layer -> "dev.flypaper." + layer + "..").toArray(String[]::new);
    }
}
