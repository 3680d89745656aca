package evenpass.simulator.bench;

import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.net.Topics;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/**
 * The real controller in real time, with more terminals than one machine can run agents for. One
 * MQTT client stands in for them all: it sends their statuses, and takes their replies and grants.
 */
final class CrowdBench {
  private static final int TERMINALS = 25_600;
  private static final Topics TOPICS = new Topics(Ids.DEFAULT_BEAM);

  /** An agent shortens each wait by an eighth on average. */
  private static final int STATUS_GAP_MS = TerminalStatus.DEFAULT_INTERVAL_MS * 7 / 8;

  private static final int FIRST_PLAN_WITHIN_S = 10;
  private static final int STEP_MS = 5;
  private static final Duration SETTLING = Duration.ofSeconds(60);
  private static final Duration SPAN = Duration.ofSeconds(30);

  private final MqttAsyncClient client;
  private volatile Map<String, Double> figures = Map.of();
  private long statuses;
  private final long servingNanos = System.nanoTime();
  private long lastStatusNanos;

  /** When the first second began in which there were frames and the cheap rule filled no slot. */
  private volatile double firstPlanS = Double.POSITIVE_INFINITY;

  private CrowdBench(String broker) throws MqttException {
    client = new MqttAsyncClient(broker, Topics.newClientId(), new MemoryPersistence());
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMaxInflight(0xffff);
    client.connect(options).waitForCompletion();
    client.subscribe(Topics.inAnyBeam("grants/+"), 0, (topic, message) -> {});
    client.subscribe(Topics.inAnyBeam("replies/+"), 0, (topic, message) -> {});
    client.subscribe(
        TOPICS.status(),
        0,
        (topic, message) -> take(Codec.decodeControllerStatus(message.getPayload()).figures()));
  }

  private void take(Map<String, Double> latest) {
    if (!figures.isEmpty()
        && latest.get("frames") > figures.get("frames")
        && latest.get("fallback_slots").equals(figures.get("fallback_slots"))) {
      firstPlanS = Math.min(firstPlanS, (double) (lastStatusNanos - servingNanos) / 1e9);
    }
    figures = latest;
    lastStatusNanos = System.nanoTime();
  }

  static List<BenchResult> rows() throws Exception {
    Path scenario = Fleets.write(TERMINALS).toAbsolutePath();
    int pagePort = Tools.freeTcpPort();
    try (Mosquitto broker = new Mosquitto(scenario.getParent());
        Program controller =
            Program.start(
                scenario.getParent(),
                "env",
                "JAVA_OPTS=-Xmx256m",
                Command.LAUNCHER,
                "controller",
                scenario,
                "--n-sic",
                20,
                "--http",
                pagePort,
                "--record",
                scenario.resolveSibling("record"),
                "--broker",
                broker.url())) {
      controller.awaitLog("serving");
      CrowdBench crowd = new CrowdBench(broker.url());
      try (MqttAsyncClient client = crowd.client) {
        try {
          List<BenchResult> rows = new ArrayList<>(crowd.measure(controller, broker));
          rows.add(crowd.measurePage(pagePort));
          return rows;
        } finally {
          client.disconnect(0).waitForCompletion();
          System.err.print(controller.errors());
        }
      }
    }
  }

  private List<BenchResult> measure(Program controller, Mosquitto broker) throws Exception {
    chatter(SETTLING);
    Map<String, Double> before = figures;
    Stopwatch controllerTime = new Stopwatch(controller.pid());
    Stopwatch brokerTime = new Stopwatch(broker.pid());
    chatter(SPAN);
    Map<String, Double> after = figures;
    ToDoubleFunction<String> rise = name -> after.get(name) - before.get(name);
    String what =
        "A controller for %,d terminals over MQTT, N_SIC = 20, 256 MiB".formatted(TERMINALS);
    return List.of(
        BenchResult.figure(
            what,
            "%,.0f present; of %.0f frames, %.0f late or skipped; %.0f slots by the cheap rule"
                .formatted(
                    after.get("terminals_present"),
                    rise.applyAsDouble("frames") + rise.applyAsDouble("skipped_frames"),
                    rise.applyAsDouble("late_frames") + rise.applyAsDouble("skipped_frames"),
                    rise.applyAsDouble("fallback_slots"))),
        new BenchResult(
            "Its first plan is in force after",
            "%.1f s".formatted(firstPlanS),
            "within " + FIRST_PLAN_WITHIN_S + " s",
            firstPlanS <= FIRST_PLAN_WITHIN_S),
        BenchResult.figure(
            "Its processor time, and Mosquitto's",
            "%.0f%% and %.0f%% of a core"
                .formatted(controllerTime.percent(), brokerTime.percent())));
  }

  private BenchResult measurePage(int port) throws Exception {
    Map<String, Double> before = figures;
    try (PageReader page = new PageReader(port)) {
      chatter(SPAN);
      Map<String, Double> after = figures;
      double missed =
          Stream.of("late_frames", "skipped_frames")
              .mapToDouble(name -> after.get(name) - before.get(name))
              .sum();
      List<Long> ms = page.sortedMs();
      return new BenchResult(
          "A refresh of its operator's page",
          "%d ms, at worst %d; %.0f frames late or skipped"
              .formatted(ms.get(ms.size() / 2), ms.get(ms.size() - 1), missed),
          "no frame late",
          missed == 0);
    }
  }

  private void chatter(Duration length) throws MqttException, InterruptedException {
    long first = statuses;
    long beganMs = System.currentTimeMillis();
    for (long nowMs = beganMs;
        nowMs < beganMs + length.toMillis();
        nowMs = System.currentTimeMillis()) {
      byte[] status =
          Codec.encode(
              new TerminalStatus(
                  1,
                  nowMs,
                  TerminalStatus.DEFAULT_INTERVAL_MS,
                  TerminalStatus.State.READY,
                  null,
                  null,
                  0,
                  0,
                  0),
              Encoding.CBOR);
      for (; statuses < first + (nowMs - beganMs) * TERMINALS / STATUS_GAP_MS; statuses++) {
        client.publish(TOPICS.terminal(Fleets.id((int) (statuses % TERMINALS))), status, 0, false);
      }
      Thread.sleep(STEP_MS);
    }
  }
}
