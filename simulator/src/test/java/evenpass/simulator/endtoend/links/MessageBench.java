package evenpass.simulator.endtoend.links;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.awaitility.Awaitility.await;

import evenpass.simulator.endtoend.Archives;
import evenpass.simulator.endtoend.Archives.Part;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.programs.GroundReader;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/**
 * A packaged controller and agent with the example modem and radio, with keys. CoAP and MQTT go
 * through a relay.
 */
final class MessageBench implements AutoCloseable {
  enum Link {
    COAP,
    MQTT,
    RADIO
  }

  private static final Pattern DATA = Pattern.compile("\"data\":\"([^\"]*)\"}$");

  private final Archives archives;
  private final Path site;
  private final Path keys;
  private final Link link;
  private final int port;
  private final double loss;
  private final Mosquitto broker;
  private final Relay relay;
  private final List<Program> programs = new ArrayList<>();
  private final List<String> dropped = new ArrayList<>();

  /** This share of the bursts is lost, and of all that the controller sends to the agent. */
  MessageBench(Archives archives, Path site, Link link, double bandwidthHz, double loss)
      throws Exception {
    this.archives = archives;
    this.site = site;
    this.link = link;
    boolean mqtt = link == Link.MQTT;
    this.loss = loss;
    keys = site.resolve("keys");
    port = mqtt ? Tools.freeTcpPort() : Tools.freeUdpPort();
    Files.createDirectories(outbox());
    Files.writeString(
        site.resolve("s.yaml"),
        "steps: 500\nlink: {bandwidth_hz: "
            + bandwidthHz
            + "}\nterminals: {grid: 2}\n"
            + (link == Link.RADIO ? "control: {link: radio, downlink_bps: 9600}\n" : ""));
    new KeyFolder(keys)
        .update(
            all -> all.enrolling(List.of("t000")),
            new BrokerAddress(List.of("127.0.0.1"), port),
            null);
    broker = mqtt ? Mosquitto.secure(keys, port) : null;
    relay =
        switch (link) {
          case COAP -> new DatagramRelay(port);
          case MQTT -> MqttRelay.secure(port, keys);
          case RADIO -> null;
        };
    if (relay != null) {
      relay.set(LinkFaults.CLEAR, new LinkFaults(loss, 0, 0, 0));
    }
  }

  Program startController() throws IOException {
    return start(
        Part.CONTROLLER,
        switch (link) {
          case COAP -> List.of("--listen=coaps://127.0.0.1:" + port);
          case MQTT -> List.of("--broker=ssl://127.0.0.1:" + port);
          case RADIO -> List.of();
        },
        site.resolve("s.yaml"),
        "--keys=" + keys,
        "--inbox=" + site.resolve("inbox"),
        "--state=" + site.resolve("state"),
        "--receiver=exec:%s --air '%s' --loss %s --seed %d"
            .formatted(
                archives.example(Part.CONTROLLER, "modem.py"),
                site.resolve("air"),
                loss,
                programs.size()));
  }

  Program startAgent() throws IOException {
    return start(
        Part.AGENT,
        switch (link) {
          case COAP -> throughRelay("--controller=coaps");
          case MQTT -> throughRelay("--broker=ssl");
          case RADIO -> List.of("--link=radio", "--position=0,0");
        },
        "--id=t000",
        "--key=" + keys.resolve("terminals/t000.key"),
        "--queue=" + site.resolve("queue"),
        "--radio=exec:%s --air '%s' --id t000"
            .formatted(archives.example(Part.AGENT, "radio.py"), site.resolve("air")));
  }

  /** Returns null where there is no broker. */
  GroundReader startGroundReader() throws IOException {
    return broker != null ? new GroundReader(site, broker, keys) : null;
  }

  void drop(String name, byte[] data) throws IOException {
    Files.move(Files.write(site.resolve("draft"), data), outbox().resolve(name));
    dropped.add(digest(Base64.getEncoder().encodeToString(data)));
  }

  long inboxBytes() {
    return inbox().toFile().length();
  }

  Path inbox() {
    return site.resolve("inbox/messages.jsonl");
  }

  /** Waits for a condition. If it never holds, the failure has the log of each program. */
  void awaitThat(Callable<Boolean> condition) throws IOException {
    try {
      await()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(10))
          .atMost(Program.PATIENCE.multipliedBy(3))
          .until(condition);
    } catch (ConditionTimeoutException e) {
      fail(logs(), e);
    }
  }

  /** Waits until every message is acknowledged, and checks that each is in the inbox once. */
  void assertAllArrivedOnce() throws IOException {
    awaitThat(() -> isEmpty(outbox()) && isEmpty(site.resolve("queue/messages")));
    assertThat(
            Files.readAllLines(inbox()).stream()
                .map(
                    line -> digest(DATA.matcher(line).results().findFirst().orElseThrow().group(1)))
                .sorted()
                .toList())
        .isEqualTo(dropped.stream().sorted().toList());
    // On the radio link, an answer that was made before a restart fails its check.
    assertThat(logs().replaceAll("dropped an answer: .*has restarted", ""))
        .doesNotContain("ERROR", "\tat ", "OutOfMemory", "damaged", "dropped the bytes");
  }

  @Override
  public void close() {
    programs.forEach(Program::close);
    if (relay != null) {
      relay.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  private List<String> throughRelay(String option) {
    return List.of(
        option + relay.url().replaceFirst("\\w+", ""),
        "--status-interval-ms=500",
        // The clocks are one and the same, but a busy machine makes the round trips uneven.
        "--clock-tolerance-ms=200");
  }

  private Program start(Part part, List<String> linkOptions, Object... arguments)
      throws IOException {
    Program program =
        archives.start(part, Stream.concat(linkOptions.stream(), Stream.of(arguments)).toArray());
    programs.add(program);
    return program;
  }

  private Path outbox() {
    return site.resolve("queue/outbox");
  }

  private String logs() throws IOException {
    StringBuilder logs = new StringBuilder();
    for (Program program : programs) {
      logs.append(program.errors().replaceAll("radio: sent.*\n", ""));
    }
    return logs.toString();
  }

  private static boolean isEmpty(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.findAny().isEmpty();
    }
  }

  /** Keeps the report of a failure short. */
  private static String digest(String base64) {
    return base64.length() + ":" + UUID.nameUUIDFromBytes(base64.getBytes(UTF_8));
  }
}
