package io.bitcuts.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds the example of docs/library.md as a project of its own, against the installed library. */
class LibraryIT {
    private static final Path REPOSITORY = Path.of(System.getProperty("bitcuts.maven.repository"));

    @TempDir
    static Path project;

    private static String manual;
    private static String libraries;
    private static Path jar;

    @BeforeAll
    static void buildTheExample() throws IOException {
        Needs.that(Files.isDirectory(REPOSITORY.resolve("io/bitcuts/bitcuts-classifier")), "mvn install");
        manual = Files.readString(Needs.projectFile("docs/library.md"));
        String pom = Files.readString(Needs.projectFile("cli/src/test/embedder/pom.xml"));
        Files.writeString(project.resolve("pom.xml"), pom.replace("<!-- DEPENDENCY -->", block("xml")));
        Path sources = Files.createDirectories(project.resolve("src/main/java"));
        Files.writeString(sources.resolve("Example.java"), block("java"));

        ProcessBuilder maven = new ProcessBuilder(
                "mvn",
                "-B",
                "-q",
                "-Dmaven.repo.local=" + REPOSITORY,
                "compile",
                "dependency:build-classpath",
                "-Dmdep.outputFile=libraries");
        maven.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Child.run(maven.directory(project.toFile())).expect(0);
        libraries = Files.readString(project.resolve("libraries"));
        jar = Path.of(libraries.split(":")[0]);
    }

    private static String block(String language) {
        int start = manual.indexOf("```" + language + "\n") + language.length() + 4;
        return manual.substring(start, manual.indexOf("```", start));
    }

    @ParameterizedTest
    @ValueSource(strings = {"java.base", "jdk.incubator.vector"})
    void printsWhatTheManualSays(String module) {
        Result result = Child.run(
                Path.of(System.getProperty("java.home"), "bin/java"),
                "--enable-native-access=ALL-UNNAMED",
                "--add-modules=" + module,
                "-cp",
                project.resolve("target/classes") + ":" + libraries,
                "Example");
        assertThat(result.expect(0).out()).isEqualTo(block("text"));
        assertThat(result.err().lines()).allMatch(line -> line.contains("incubator"));
    }

    @Test
    void bringsNoNettyAndNoNativeCode() throws IOException {
        assertThat(libraries).doesNotContain("netty", "agrona", "native-shim");
        assertThat(entries("")).noneMatch(name -> name.endsWith(".so"));
    }

    @Test
    void comesWithSourcesAndTheJavadocOfItsApiAlone() throws IOException {
        assertThat(entries("-sources")).contains("io/bitcuts/classifier/Classifier.java");
        assertThat(entries("-javadoc"))
                .contains("io/bitcuts/classifier/Classifier.html")
                .noneMatch(name -> name.contains("/internal/"));
    }

    private static List<String> entries(String suffix) throws IOException {
        try (JarFile file = new JarFile(jar.toString().replaceAll("\\.jar$", suffix + ".jar"))) {
            return file.stream().map(JarEntry::getName).toList();
        }
    }
}
