package io.bitcuts.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.synth.Synth;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ClassifierTest {
    private static final String RULES = """
            deny tcp host 10.0.0.9 any
            permit tcp 10.0.0.0/8 any eq https
            permit tcp any any established
            permit icmp any any echo
            permit udp 2001:db8::/32 any eq 53
            """;
    private static final Header WEB = header("10.1.2.3", "192.0.2.1", 6, 443);

    private static Header header(String source, String destination, int protocol, int port) {
        int sourcePort = port == 0 ? 0 : 40_000;
        return Header.of(InetAddress.ofLiteral(source), InetAddress.ofLiteral(destination), protocol, sourcePort, port);
    }

    @Test
    void classifiesOneHeader() {
        try (Classifier classifier = Classifier.builder().parse(RULES)) {
            assertThat(classifier.classify(WEB)).hasToString("permit by rule 2");
            assertThat(classifier.classify(header("10.0.0.9", "192.0.2.1", 6, 443)))
                    .hasToString("deny by rule 1");
            Header other = header("198.51.100.1", "192.0.2.1", 6, 22);
            assertThat(classifier.classify(other).rule()).isEqualTo(Match.NO_RULE);
            assertThat(classifier.classify(other.withTcpFlags(0x10)).rule()).isEqualTo(3);
            assertThat(classifier
                            .classify(header("10.0.0.1", "10.0.0.2", 1, 0).withIcmp(8, 0))
                            .rule())
                    .isEqualTo(4);
            assertThat(classifier
                            .classify(header("2001:db8::1", "2001:db8::2", 17, 53))
                            .rule())
                    .isEqualTo(5);
        }
    }

    @Test
    void passesOnWarningsAboutInsertedAndListedRules() {
        String doubtful = "deny ip 10.0.0.0 255.0.0.0 any";
        try (Classifier classifier = Classifier.builder().parse("bitcuts-rules 1\n" + doubtful)) {
            assertThat(classifier.warnings()).singleElement().asString().contains("rules:2:", "subnet mask");
            assertThat(classifier.insert(1, doubtful))
                    .singleElement()
                    .asString()
                    .contains("subnet mask");
            assertThat(classifier.insert(1, "deny ip 10.0.0.0/8 any")).isEmpty();
        }
    }

    @Test
    void aBurstMixesIpVersionsAndKeepsTheirOrder() {
        try (Classifier classifier = Classifier.builder().parse(RULES)) {
            Burst burst = new Burst();
            classifier.classify(burst);
            while (burst.size() < Burst.CAPACITY) {
                burst.addIpv4(0x0A000009, 1, 6, 1, 2);
                burst.addIpv6(0x20010DB800000000L, 1, 0, 1, 17, 1, 53);
                burst.setTcpFlags(burst.addIpv4(1, 1, 6, 1, 2), 0x10);
                burst.setIcmp(burst.addIpv4(1, 1, 1, 0, 0), 8, 0);
            }
            assertThatThrownBy(() -> burst.add(WEB)).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(() -> burst.rule(0)).isInstanceOf(IndexOutOfBoundsException.class);
            classifier.classify(burst);
            for (int index = 0; index < Burst.CAPACITY; index++) {
                assertThat(burst.rule(index)).isEqualTo(new int[] {1, 5, 3, 4}[index % 4]);
                assertThat(burst.permitted(index)).isEqualTo(index % 4 != 0);
                assertThat(burst.forwardPort(index)).isEqualTo(Match.NO_PORT);
            }
        }
    }

    @Test
    void aBurstAllocatesNothingOnceCompiled() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Classifier classifier = Classifier.builder().parse(RULES)) {
            Burst burst = new Burst();
            long allocatedBytes;
            do {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int round = 0; round < 1_000; round++) {
                    burst.clear();
                    burst.addIpv4(round, 1, 6, 1, 443);
                    classifier.classify(burst);
                }
                allocatedBytes = threads.getCurrentThreadAllocatedBytes() - before;
            } while (allocatedBytes > 0 && !Thread.currentThread().isInterrupted());
            assertThat(allocatedBytes).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bitcuts", "precuts", "tss", "hypersplit", "linear"})
    void updatesRenumberAndUncover(String algorithm) {
        try (Classifier classifier = Classifier.builder().algorithm(algorithm).parse(RULES)) {
            // Many inserts at one place use up the priorities between two rules.
            for (int count = 0; count < 40; count++) {
                classifier.insert(2, "deny ip 10.0.0.0/8 any");
                assertThat(classifier.classify(WEB)).hasToString("deny by rule 2");
            }
            for (int count = 0; count < 40; count++) {
                classifier.delete(2);
            }
            classifier.delete(1);
            assertThat(classifier.classify(WEB)).hasToString("permit by rule 1");
            assertThatThrownBy(() -> classifier.insert(1, "permit tcp 10.0.0.0/33 any"))
                    .isInstanceOf(BadInputException.class);
            assertThatThrownBy(() -> classifier.delete(5)).isInstanceOf(BadInputException.class);
            assertThat(classifier.ruleCount()).isEqualTo(4);
            assertThat(classifier.ruleText(1)).isEqualTo("permit tcp 10.0.0.0/8 any eq https");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bitcuts", "precuts"})
    void theMemoryLimitBoundsUpdates(String algorithm) {
        long limitBytes;
        try (Classifier unbounded = Classifier.builder().algorithm(algorithm).parse(RULES)) {
            limitBytes = 2 * unbounded.tableBytes() + 2_000;
        }
        try (Classifier classifier = Classifier.builder()
                .algorithm(algorithm)
                .memoryLimit(limitBytes)
                .parse(RULES)) {
            assertThatThrownBy(() -> {
                        for (int count = 0; classifier.tableBytes() <= limitBytes; count++) {
                            classifier.insert(
                                    1,
                                    "deny tcp host 11.0." + count % 256 + "." + count / 256
                                            + " eq 1 3 5 7 9 any eq 1 3 5 7 9");
                        }
                    })
                    .isInstanceOf(BadInputException.class);
            assertThat(classifier.classify(WEB).rule()).isEqualTo(classifier.ruleCount() - 3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bitcuts", "precuts"})
    void lookupsThatRaceWithUpdatesAndCloseSeeOneRevisionOrThrow(String algorithm) throws Exception {
        Classifier classifier =
                Classifier.builder().algorithm(algorithm).parse(Synth.text(Synth.Kind.ACL, Family.IPV4, 300, 1));
        CountDownLatch reading = new CountDownLatch(2);
        try (ExecutorService threads = Executors.newFixedThreadPool(2);
                classifier) {
            List<Future<?>> readers = new ArrayList<>();
            for (int count = 0; count < 2; count++) {
                readers.add(threads.submit(() -> readUntilClosed(classifier, reading)));
            }
            reading.await();
            for (int count = 0; count < 150; count++) {
                classifier.insert(1, "permit ip host 10.1.2.3 any");
                assertThat(classifier.classify(WEB).rule()).isEqualTo(1);
                classifier.delete(1);
            }
            classifier.close();
            for (Future<?> reader : readers) {
                assertThatThrownBy(reader::get).cause().hasMessage("the classifier is closed");
            }
        }
        assertThatThrownBy(() -> classifier.delete(1)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(classifier::tableBytes).isInstanceOf(IllegalStateException.class);
    }

    private static void readUntilClosed(Classifier classifier, CountDownLatch reading) {
        Burst burst = new Burst();
        while (burst.size() < Burst.CAPACITY) {
            burst.add(WEB);
        }
        reading.countDown();
        while (true) {
            classifier.classify(burst);
            assertThat(burst.rule(Burst.CAPACITY - 1)).isEqualTo(burst.rule(0));
        }
    }

    @Test
    void badInputNamesItsCause() {
        assertThatThrownBy(() -> Classifier.builder().algorithm("fastest")).hasMessageContaining("choose from");
        assertThatThrownBy(() -> Classifier.builder().load(Path.of("absent.acl")))
                .hasMessageContaining("no such file");
        assertThatThrownBy(() -> new Burst().addIpv4(0, 0, 6, 65_536, 0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> new Burst().addIpv4(0, 0, -1, 0, 0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> header("::1", "192.0.2.1", 6, 1)).hasMessageContaining("IP versions");
    }

    @Test
    void noInternalTypeShowsInTheApi() {
        assertThat(Stream.of(Classifier.class, Classifier.Builder.class, Burst.class, Header.class, Match.class)
                        .flatMap(type -> Stream.<Executable>concat(
                                Arrays.stream(type.getDeclaredMethods()), Arrays.stream(type.getConstructors())))
                        .filter(member -> Modifier.isPublic(member.getModifiers()))
                        .map(Executable::toGenericString))
                .isNotEmpty()
                .noneMatch(signature -> signature.contains(".internal."));
    }
}
