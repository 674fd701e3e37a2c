package io.bitcuts.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.bitcuts.cli.support.Needs;
import java.io.IOException;
import java.lang.foreign.Linker;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maven keeps the modules in order. These tests say which of a module's packages the others may use. */
class ArchitectureTest {
    private static final String ROOT = "io.bitcuts.";
    private static final JavaClasses SOURCE = importSource();

    /** The rules need only the names of the JDK's and the libraries' classes, and reading those takes most of the time. */
    private static JavaClasses importSource() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("io.bitcuts");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rules      | . check files format format.line format.listing guard header model syntax synth text trace
            tables     | bitcuts guard key leaves live memory policy table
            algorithms | updatable
            ports      | . capture device dpdk frame host link packet pcap port replay ring vxlan xdp
            dataplane  | . capture connections control http jvm rules status worker
            reports    | bench compare page result saved traffic
            trafficgen | load rfc2544 traffic
            bench      | compare run soak sweep
            """)
    void aModuleIsUsedOnlyThroughThePackagesThatItOffers(String module, String packages) {
        List<String> offered = Stream.of(packages.split(" "))
                .map(name -> ROOT + module + (name.equals(".") ? "" : "." + name))
                .toList();
        List<String> used = SOURCE.stream()
                .filter(user -> !isIn(module, user))
                .flatMap(user -> user.getDirectDependenciesFromSelf().stream())
                .map(Dependency::getTargetClass)
                .filter(target -> isIn(module, target))
                .map(JavaClass::getPackageName)
                .distinct()
                .toList();
        assertThat(used).isNotEmpty().isSubsetOf(offered);
    }

    private static boolean isIn(String module, JavaClass type) {
        return (type.getPackageName() + ".").startsWith(ROOT + module + ".");
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("io.bitcuts.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void theClassifierHasNoNativeCodeAndNoNetwork() {
        noClasses()
                .that()
                .resideInAnyPackage("io.bitcuts.rules..", "io.bitcuts.tables..", "io.bitcuts.algorithms..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Linker.class, java.net.Socket.class, java.nio.channels.SocketChannel.class)
                .check(SOURCE);
    }

    @Test
    void onlyRawMemoryNamesTheJdksInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.bitcuts.tables.memory")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("jdk.internal..", "sun..")
                .check(SOURCE);
    }

    /** The JVM ignores a pattern that names nothing, and the packet path would just get slower. */
    @Test
    void eachMethodThatTheLauncherKeepsOutOfLineExists() throws IOException {
        List<String> methods = SOURCE.stream()
                .flatMap(type -> type.getMethods().stream().map(method -> type.getName() + "::" + method.getName()))
                .toList();
        List<String> patterns = Files.readAllLines(Needs.projectFile("scripts/lib/jvm.options")).stream()
                .filter(line -> line.startsWith("-XX:CompileCommand=dontinline,"))
                .map(line -> line.substring(line.indexOf(',') + 1)
                        .replace(".", "\\.")
                        .replace("$", "\\$")
                        .replace("*", ".*"))
                .toList();
        assertThat(patterns)
                .isNotEmpty()
                .allMatch(pattern ->
                        methods.stream().anyMatch(Pattern.compile(pattern).asMatchPredicate()));
    }

    @Test
    void theVectorApiStaysInTheKernel() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.bitcuts\\.(Vector\\w+|Kernel)")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(SOURCE);
    }
}
