package io.bitcuts.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.foreign.Linker;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.bitcuts");

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("classifier")
                .definedBy("io.bitcuts.classifier..")
                .layer("shim")
                .definedBy("io.bitcuts.shim..")
                .layer("dataplane")
                .definedBy("io.bitcuts.dataplane..")
                .layer("trafficgen")
                .definedBy("io.bitcuts.trafficgen..")
                .layer("cli")
                .definedBy("io.bitcuts.cli..")
                .whereLayer("classifier")
                .mayNotAccessAnyLayer()
                .whereLayer("shim")
                .mayNotAccessAnyLayer()
                .whereLayer("dataplane")
                .mayOnlyAccessLayers("classifier", "shim")
                .whereLayer("trafficgen")
                .mayOnlyAccessLayers("classifier", "shim", "dataplane")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .check(SOURCE);
    }

    @Test
    void theClassifierHasNoNativeCodeAndNoNetwork() {
        noClasses()
                .that()
                .resideInAPackage("io.bitcuts.classifier..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Linker.class, java.net.Socket.class, java.nio.channels.SocketChannel.class)
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("io.netty..", "org.agrona..", "picocli..")
                .check(SOURCE);
    }

    @Test
    void theVectorApiStaysInTheKernel() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.bitcuts\\.(VectorSteps|Kernel)")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(SOURCE);
    }

    @Test
    void algorithmsDoNotDependOnEachOtherInCircles() {
        slices().matching("io.bitcuts.classifier.internal.algorithm.(*)..")
                .should()
                .beFreeOfCycles()
                .check(SOURCE);
    }
}
