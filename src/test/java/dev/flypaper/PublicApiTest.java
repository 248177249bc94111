package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** public-api.txt was printed from the released jar. Nothing may leave it, and nothing may become public unlisted. */
class PublicApiTest {
    private static final Set<String> PUBLIC_PACKAGES = Set.of("dev.flypaper", "dev.flypaper.api");

    @Test
    void signaturesAreThoseReleased() throws IOException {
        List<String> released = Files.readAllLines(Path.of("src/test/resources/public-api.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
        Stream<String> present = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("dev.flypaper").stream()
                        .filter(type -> PUBLIC_PACKAGES.contains(type.getPackageName()))
                        .map(JavaClass::reflect)
                        .filter(type -> Modifier.isPublic(type.getModifiers()))
                        .flatMap(PublicApiTest::signatures);
        assertThat(present).containsExactlyInAnyOrderElementsOf(released);
    }

    private static Stream<String> signatures(Class<?> type) {
        Stream<String> parents = Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .map(parent -> type.getName() + " is a " + parent.getName());
        Stream<String> members = Stream.<Executable>concat(
                        Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .map(Executable::toGenericString);
        return Stream.of(Stream.of(type.toGenericString()), parents, members).flatMap(lines -> lines);
    }
}
