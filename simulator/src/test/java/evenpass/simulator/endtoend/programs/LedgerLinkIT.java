package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.common.keys.Credential;
import evenpass.common.net.Topics;
import evenpass.controller.Controller;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.mqtt.MqttLedgerLink;
import evenpass.controller.merge.LedgerPage;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyFolder;
import evenpass.simulator.keys.KeyIssuer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The pages of the ledger between satellites, through Mosquitto. */
@Tag("slow")
@Execution(ExecutionMode.CONCURRENT)
class LedgerLinkIT {
  private static final String BEAM = "north";
  private static final long NOW_MS = Missions.START.toEpochMilli();
  private static final LedgerPage PAGE = page(1, 7, 1, NOW_MS);

  @TempDir private Path folder;
  private SecureFleet fleet;
  private KeyRing ring;
  private int port;

  @BeforeEach
  void makeKeys() throws IOException {
    port = Tools.freeTcpPort();
    fleet = new SecureFleet(folder, new BrokerAddress(List.of("127.0.0.1"), port));
    ring = new KeyRing(FleetKeys.read(FleetKeys.fileAt(fleet.keys)));
  }

  @Test
  void theFullestPagesOf25600TerminalsReachASatelliteThatConnectsAfterTheirWriterHasGone()
      throws Exception {
    List<EnergyUse.Charge> day =
        IntStream.range(0, 26)
            .mapToObj(hour -> new EnergyUse.Charge(NOW_MS - 3_600_000L * hour, 0.1))
            .toList();
    List<LedgerPage> pages =
        IntStream.range(0, 200)
            .mapToObj(
                page ->
                    new LedgerPage(
                        new LedgerPage.Key(1, 7, page),
                        1,
                        NOW_MS,
                        0,
                        IntStream.range(0, 128)
                            .mapToObj(
                                t ->
                                    new LedgerPage.Count(
                                        "%064d".formatted(128 * page + t),
                                        1L << 50,
                                        1L << 50,
                                        1000,
                                        true,
                                        day))
                            .toList()))
            .toList();
    try (Mosquitto broker = Mosquitto.secure(fleet.keys, port)) {
      publish(broker, ring, pages);
      try (LedgerLink reader = link(broker, 2, ring)) {
        assertThat(awaitPages(reader, pages)).hasSize(200);
      }
    }
  }

  @Test
  void aBrokerThatHasLostItsStoreIsGivenThePagesAgain() throws Exception {
    Mosquitto broker = new Mosquitto(folder);
    try (broker;
        LedgerLink writer = link(broker, 1, null)) {
      writer.send(List.of(PAGE));
      awaitPages(writer, List.of(PAGE));
      broker.close();
      try (Mosquitto empty = broker.again();
          LedgerLink reader = link(empty, 2, null)) {
        awaitPages(writer, List.of(PAGE));
        assertThat(awaitPages(reader, List.of(PAGE))).containsExactly(PAGE);
      }
    }
  }

  @Test
  void aRestartWithAnOlderStateLeavesTheLatestVersionAndClearsWhatHasExpired() throws Exception {
    LedgerPage latest = page(1, 7, 2, NOW_MS);
    LedgerPage expired = page(1, 6, 1, NOW_MS - 8 * EnergyUse.DAY_MS);
    LedgerPage newRun = page(1, 8, 1, NOW_MS);
    try (Mosquitto broker = new Mosquitto(folder)) {
      publish(broker, null, List.of(latest, expired));
      publish(broker, null, List.of(page(3, 9, 1, NOW_MS)));
      try (LedgerLink restarted = link(broker, 1, null)) {
        restarted.send(List.of(PAGE, newRun));
        await()
            .atMost(Program.PATIENCE)
            .untilAsserted(
                () -> {
                  restarted.send(List.of());
                  try (LedgerLink reader = link(broker, 2, null)) {
                    assertThat(awaitPages(reader, List.of()))
                        .containsExactlyInAnyOrder(latest, newRun, page(3, 9, 1, NOW_MS));
                  }
                });
      }
    }
  }

  @Test
  void withKeysAPageWithoutTheControllersTagIsIgnoredEvenOnAnOpenBroker() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder);
        LedgerLink reader = link(broker, 2, ring)) {
      publish(broker, null, List.of(page(3, 3, 1, NOW_MS)));
      publish(broker, new KeyRing(KeyIssuer.newFleet().keys()), List.of(page(4, 4, 1, NOW_MS)));
      publish(broker, ring, List.of(PAGE));

      assertThat(awaitPages(reader, List.of())).containsExactly(PAGE);
    }
  }

  @Test
  void noTerminalOrOperatorCanEraseAPage() throws Exception {
    String topic = new Topics(BEAM).ledgerPage(1, 7, 1);
    try (Mosquitto broker = Mosquitto.secure(fleet.keys, port)) {
      publish(broker, ring, List.of(PAGE));
      for (String id : List.of(SecureFleet.OTHER, Credential.OPERATOR)) {
        Credential account = fleet.credential(id);
        try (Program eraser =
            Program.start(
                folder,
                Tools.require("mosquitto_pub"),
                "-h",
                "127.0.0.1",
                "-p",
                port,
                "--cafile",
                fleet.keys.resolve("ca.crt"),
                "-u",
                account.account(),
                "-P",
                account.password(),
                "-q",
                1,
                "-r",
                "-n",
                "-t",
                topic)) {
          assertThat(eraser.exit()).isZero();
        }
      }
      try (LedgerLink reader = link(broker, 2, ring)) {
        assertThat(awaitPages(reader, List.of())).containsExactly(PAGE);
      }
    }
  }

  @Test
  void pagesThatAnEarlierAclDroppedArriveOnceItIsMended() throws Exception {
    Path acl = fleet.keys.resolve("mosquitto/acl");
    Files.writeString(acl, Files.readString(acl).replaceAll(".*/ledger/.*\n", ""));
    try (Mosquitto broker = Mosquitto.secure(fleet.keys, port);
        LedgerLink writer = link(broker, 1, ring)) {
      writer.send(List.of(PAGE));
      await()
          .atMost(Program.PATIENCE)
          .until(
              () -> {
                writer.send(List.of());
                return broker.log().contains("disconnected");
              });
      assertThat(writer.receive(1)).isEmpty();

      new KeyFolder(fleet.keys).update(same -> same, null, null);
      broker.reload();
      assertThat(awaitPages(writer, List.of(PAGE))).contains(PAGE);
    }
  }

  @Test
  void theExampleBridgeCarriesPagesBothWaysOnceTheGroundIsBackInReach() throws Exception {
    Mosquitto ground = Mosquitto.ground(folder);
    ground.close();
    LedgerPage fromElsewhere = page(3, 9, 1, NOW_MS);
    try (Mosquitto onBoard = ground.onBoardAlone(folder);
        LedgerLink satellite = link(onBoard, 1, null)) {
      satellite.send(List.of(PAGE));
      awaitPages(satellite, List.of(PAGE));
      try (Mosquitto back = ground.again();
          LedgerLink other = link(back, 3, null)) {
        other.send(List.of(fromElsewhere));
        assertThat(awaitPages(other, List.of(PAGE))).contains(PAGE);
        assertThat(awaitPages(satellite, List.of(fromElsewhere))).contains(fromElsewhere);
      }
    }
  }

  @Test
  void controllersThatServeCoapMergeThroughTheGroundsBrokerWithNoInbox() throws Exception {
    Instant later = Instant.now().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1800);
    Missions.writeOrbit(
        folder, Missions.satellite(1, later, 15, 50), Missions.satellite(2, later, 14, 50));
    Path scenario = Missions.write(folder, "id,lat,lon\na,1,1\n", "file: orbit.csv", "");
    try (Mosquitto broker = new Mosquitto(folder)) {
      Controller.Builder builder =
          Controller.builder().scenario(scenario).listen("coap://127.0.0.1:0").ground(broker.url());
      try (Controller first = builder.satellite("1").start();
          Controller second = builder.satellite("2").start()) {
        await()
            .atMost(Program.PATIENCE)
            .until(
                () ->
                    Stream.of(first, second)
                        .allMatch(one -> one.status().figures().get("satellites_merged") == 1));
      }
    }
  }

  /** Returns once the broker has the pages. */
  private static void publish(Mosquitto broker, KeyRing keys, List<LedgerPage> pages) {
    try (LedgerLink writer = link(broker, pages.get(0).key().satellite(), keys)) {
      writer.send(pages);
      awaitPages(writer, pages);
    }
  }

  /**
   * Returns the pages of others that a link has received, once these are among them. If none is
   * named, it waits for a page of its own, which comes back after all that were retained.
   */
  private static Set<LedgerPage> awaitPages(LedgerLink link, List<LedgerPage> wanted) {
    LedgerPage marker = page(2, new Random().nextLong(), 1, NOW_MS);
    List<LedgerPage> awaited = wanted.isEmpty() ? List.of(marker) : wanted;
    Set<LedgerPage> received = ConcurrentHashMap.newKeySet();
    await()
        .atMost(Program.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(250))
        .until(
            () -> {
              link.send(wanted.isEmpty() ? awaited : List.of());
              received.addAll(link.receive(Integer.MAX_VALUE));
              return received.containsAll(awaited);
            });
    received.addAll(link.receive(Integer.MAX_VALUE));
    received.removeIf(page -> page.key().satellite() == 2);
    return received;
  }

  private static LedgerLink link(Mosquitto broker, int satellite, KeyRing keys) {
    return new MqttLedgerLink(URI.create(broker.url()), BEAM, satellite, List.of(1, 2, 3, 4), keys);
  }

  private static LedgerPage page(int satellite, long run, long sequence, long writtenMs) {
    return new LedgerPage(
        new LedgerPage.Key(satellite, run, 1),
        sequence,
        writtenMs,
        0,
        List.of(
            new LedgerPage.Count(
                SecureFleet.AWKWARD, 100 * sequence, 100 * sequence, 0, false, List.of())));
  }
}
