package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import evenpass.controller.Controller;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Puts 256 agents through one fault after another. Its name keeps it out of the suite, so ask for
 * it:
 *
 * <pre>
 * mvn test -Dquick -Dtest=Soak -Dsurefire.failIfNoSpecifiedTests=false \
 *     -Dsoak.transport=mqtt -Dsoak.minutes=30
 * </pre>
 */
class Soak {
  private static final int GRID = 16;
  private static final Duration SPELL = Duration.ofSeconds(15);
  private static final Duration OUTAGE = Duration.ofMinutes(1);
  private static final Duration RECOVERY = Duration.ofMinutes(2);
  private static final int HEAP_SLACK_KIB = 2048;
  private static final int HANDLE_SLACK = 8;

  private interface Mishap {
    void befall(Testbed bed) throws Exception;
  }

  private record SoakFault(String name, Mishap mishap) {}

  @Test
  void breaksNoRuleAlwaysComesBackAndDoesNotGrow(@TempDir Path folder) throws Exception {
    Transport transport =
        Transport.valueOf(System.getProperty("soak.transport", "coap").toUpperCase(Locale.ROOT));
    assertThat(transport).isIn(Transport.COAP, Transport.MQTT);
    List<SoakFault> faults = faults(transport);
    List<Footprint> samples = new ArrayList<>();
    try (Testbed bed = Testbed.standard(folder, transport, GRID)) {
      bed.awaitService(bed.ids(), RECOVERY);
      Instant end = Instant.now().plus(Duration.ofMinutes(Long.getLong("soak.minutes", 30)));
      while (Instant.now().isBefore(end)) {
        samples.add(endure(bed, faults.get(samples.size() % faults.size())));
      }
    }
    // The first third warms up: classes are loaded, and tables reach their size.
    int third = samples.size() / 3;
    assumeTrue(third >= 3, "the run was too short to tell growth");
    Footprint before = Footprint.floorOf(samples.subList(third, 2 * third));
    Footprint after = Footprint.floorOf(samples.subList(2 * third, samples.size()));
    System.out.printf("%d faults; middle third %s; last third %s%n", samples.size(), before, after);
    assertThat(after.heapKib()).isLessThanOrEqualTo(before.heapKib() + HEAP_SLACK_KIB);
    assertThat(after.threads()).isLessThanOrEqualTo(before.threads() + HANDLE_SLACK);
    assertThat(after.openFiles()).isLessThanOrEqualTo(before.openFiles() + HANDLE_SLACK);
  }

  private static Footprint endure(Testbed bed, SoakFault fault) throws Exception {
    fault.mishap().befall(bed);
    Instant over = Instant.now();
    bed.awaitService(bed.ids(), RECOVERY);
    Duration recovery = Duration.between(over, Instant.now());
    Footprint footprint = Footprint.afterCollection();
    System.out.printf(
        "%s %-20s all served after %5d ms, %d bursts judged, %s%n",
        over.truncatedTo(ChronoUnit.SECONDS),
        fault.name(),
        recovery.toMillis(),
        bed.referee().bursts(),
        footprint);
    assertThat(bed.referee().violations()).isEmpty();
    return footprint;
  }

  private static List<SoakFault> faults(Transport transport) {
    Stream<SoakFault> anywhere =
        Stream.of(
            new SoakFault("storm", spell(LinkFaults.STORM, LinkFaults.STORM)),
            new SoakFault("controller restarts", Soak::restartController),
            new SoakFault("agents restart", Soak::restartAgents),
            new SoakFault("cut on the way up", spell(LinkFaults.CUT, LinkFaults.CLEAR)),
            new SoakFault("addresses change", bed -> bed.relay().changeAddresses()),
            new SoakFault("cut on the way down", spell(LinkFaults.CLEAR, LinkFaults.CUT)),
            new SoakFault("restarts in a storm", Soak::restartInAStorm),
            new SoakFault("cut both ways", spell(LinkFaults.CUT, LinkFaults.CUT)));
    Stream<SoakFault> ofBrokers =
        Stream.of(
            new SoakFault("broker restarts", bed -> restartBroker(bed, Duration.ZERO)),
            new SoakFault("a second controller", Soak::handOver),
            new SoakFault("broker stalls", Soak::stallBroker),
            new SoakFault("broker is away", bed -> restartBroker(bed, OUTAGE)));
    return (transport == Transport.MQTT ? Stream.concat(anywhere, ofBrokers) : anywhere).toList();
  }

  private static Mishap spell(LinkFaults up, LinkFaults down) {
    return bed -> {
      bed.relay().set(up, down);
      Thread.sleep(SPELL.toMillis());
      bed.relay().set(LinkFaults.CLEAR, LinkFaults.CLEAR);
    };
  }

  private static void restartController(Testbed bed) throws IOException {
    bed.controller().close();
    bed.startController();
  }

  private static void handOver(Testbed bed) throws Exception {
    try (Controller first = bed.controller()) {
      bed.startController();
      Thread.sleep(SPELL.toMillis());
    }
  }

  private static void restartAgents(Testbed bed) throws IOException {
    List<String> ids = new ArrayList<>(bed.ids());
    Collections.shuffle(ids);
    for (String id : ids.subList(0, ids.size() / 8)) {
      bed.agent(id).close();
      bed.startAgent(id);
    }
  }

  private static void restartInAStorm(Testbed bed) throws Exception {
    bed.relay().set(LinkFaults.STORM, LinkFaults.STORM);
    restartAgents(bed);
    restartController(bed);
    spell(LinkFaults.STORM, LinkFaults.STORM).befall(bed);
  }

  private static void restartBroker(Testbed bed, Duration away) throws Exception {
    bed.broker().close();
    Thread.sleep(away.toMillis());
    bed.startBroker();
  }

  private static void stallBroker(Testbed bed) throws Exception {
    bed.broker().stall();
    Thread.sleep(OUTAGE.toMillis());
    bed.broker().resume();
  }
}
