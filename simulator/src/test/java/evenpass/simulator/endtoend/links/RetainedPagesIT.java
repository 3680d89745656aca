package evenpass.simulator.endtoend.links;

import static org.awaitility.Awaitility.await;

import evenpass.controller.link.LedgerLink;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.mqtt.MqttLedgerLink;
import evenpass.controller.merge.LedgerPage;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.keys.KeyIssuer;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ledger's pages, through a broker that sends no retained message to a wildcard. */
@Tag("slow")
class RetainedPagesIT {
  private final KeyRing ring = new KeyRing(KeyIssuer.newFleet().keys());

  @Test
  void aSatelliteGetsThePagesOfEveryRunOfOneThatHasGone(@TempDir Path folder) throws Exception {
    List<LedgerPage> firstRun = IntStream.range(0, 100).mapToObj(n -> page(-7, n)).toList();
    List<LedgerPage> secondRun = List.of(page(8, 0));
    List<LedgerPage> both = Stream.concat(firstRun.stream(), secondRun.stream()).toList();
    try (Mosquitto broker = new Mosquitto(folder);
        MqttRelay relay = new MqttRelay(broker.port())) {
      relay.withholdRetainedFromWildcards();
      try (LedgerLink first = link(relay, 1)) {
        awaitPages(first, firstRun, firstRun);
        awaitAtNewReader(relay, firstRun);
      }
      try (LedgerLink restartedWithoutState = link(relay, 1)) {
        awaitPages(restartedWithoutState, secondRun, both);
        awaitAtNewReader(relay, both);
      }
      awaitAtNewReader(relay, firstRun);
    }
  }

  private LedgerLink link(MqttRelay relay, int satellite) {
    return new MqttLedgerLink(URI.create(relay.url()), "0", satellite, List.of(1, 2, 3), ring);
  }

  private void awaitAtNewReader(MqttRelay relay, List<LedgerPage> awaited) {
    try (LedgerLink reader = link(relay, 2)) {
      awaitPages(reader, List.of(), awaited);
    }
  }

  private static void awaitPages(LedgerLink link, List<LedgerPage> own, List<LedgerPage> awaited) {
    Set<LedgerPage> received = ConcurrentHashMap.newKeySet();
    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> {
              received.addAll(link.receive(Integer.MAX_VALUE));
              link.send(own);
              return received.containsAll(awaited);
            });
  }

  private static LedgerPage page(long run, int number) {
    return new LedgerPage(new LedgerPage.Key(1, run, number), 1, 0, 0, List.of());
  }
}
