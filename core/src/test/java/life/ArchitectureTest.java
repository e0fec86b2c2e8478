package life;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The way from file to weight runs in one direction. */
class ArchitectureTest {
    /** A package may use only those before it. The last is the API. */
    private static final List<String> ORDER = List.of(
            "error",
            "text",
            "option",
            "settings",
            "summary",
            "space",
            "io",
            "runtime",
            "store",
            "signal",
            "simulate",
            "tensor",
            "encode",
            "solve",
            "kernel",
            "check",
            "model",
            "analysis",
            "fit",
            "group",
            "connectome",
            "bundle",
            "change",
            "report",
            "job",
            "");

    private static final JavaClasses CORE = new ClassFileImporter()
            .importUrl(Life.class.getProtectionDomain().getCodeSource().getLocation());

    private static String layer(JavaClass type) {
        String[] names = type.getPackageName().split("\\.", -1);
        return names.length > 1 ? names[1] : "";
    }

    @Test
    void everyPackageHasItsPlace() {
        assertEquals(
                Set.copyOf(ORDER), CORE.stream().map(ArchitectureTest::layer).collect(Collectors.toSet()));
    }

    @Test
    void importsRunOneWay() {
        assertEquals(
                List.of(),
                CORE.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> CORE.contain(
                                use.getTargetClass().getBaseComponentType().getName()))
                        .filter(use -> ORDER.indexOf(layer(use.getTargetClass().getBaseComponentType()))
                                > ORDER.indexOf(layer(use.getOriginClass())))
                        .map(use -> use.getDescription())
                        .toList());
    }

    @Test
    void subpackagesHaveNoCycles() {
        SlicesRuleDefinition.slices()
                .matching("life.(**)")
                .should()
                .beFreeOfCycles()
                .check(CORE);
    }
}
