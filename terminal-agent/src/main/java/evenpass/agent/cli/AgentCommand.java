package evenpass.agent.cli;

import evenpass.agent.Agent;
import evenpass.agent.driver.Radios;
import evenpass.agent.link.radio.Position;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.sleep.SleepCommand;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.net.Urls;
import evenpass.common.process.Exit;
import evenpass.common.process.Launch;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs an agent until the process is told to stop. */
@Command(
    name = "agent",
    description = "Runs the terminal's program: takes grants, checks them and arms the radio.",
    sortOptions = false)
public final class AgentCommand implements Callable<Integer> {
  @Option(
      names = "--id",
      required = true,
      paramLabel = "ID",
      description = "The terminal's id in the controller's roster.")
  private String id = "";

  @Option(
      names = "--controller",
      paramLabel = "URL",
      description =
          "The controller's CoAP endpoint. Default: "
              + Urls.DEFAULT_COAP
              + ", or with --key "
              + Urls.DEFAULT_COAPS
              + ". For a constellation, repeat it as [NUMBER=]URL.")
  private List<String> controllers = new ArrayList<>();

  @Option(
      names = "--broker",
      paramLabel = "URL",
      description = "Use MQTT through this broker, such as tcp://127.0.0.1:1883.")
  private @Nullable String broker;

  @Option(
      names = "--link",
      paramLabel = "LINK",
      description = "ip, for --controller or --broker, or radio. Default: ${DEFAULT-VALUE}")
  private String link = "ip";

  @Option(
      names = "--position",
      paramLabel = "LAT,LON",
      description = "Where the terminal stands, in degrees, which --link radio needs.")
  private @Nullable String position;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description =
          "This terminal's key file, for --link radio or a coaps://, ssl:// or wss:// URL.")
  private @Nullable Path key;

  @Option(names = "--insecure", description = "Allow plain traffic beyond loopback.")
  private boolean insecure;

  @Option(
      names = "--beam",
      paramLabel = "ID",
      description = "The beam whose grants are obeyed. Default: ${DEFAULT-VALUE}")
  private String beam = Ids.DEFAULT_BEAM;

  @Option(
      names = "--max-power-dbm",
      paramLabel = "P",
      description = "The device's own limit. Default: only the cap limits it.")
  private @Nullable Double maxPowerDbm;

  @Option(
      names = "--duty-cycle",
      paramLabel = "SHARE",
      description = "The largest share of any hour for which it sends, such as 0.01.")
  private @Nullable Double dutyCycle;

  @Option(
      names = "--max-eirp-dbm",
      paramLabel = "P",
      description = "The most that its power and --gain-dbi may come to.")
  private @Nullable Double maxEirpDbm;

  @Option(
      names = "--gain-dbi",
      paramLabel = "G",
      description = "The antenna's gain, which --max-eirp-dbm needs.")
  private @Nullable Double gainDbi;

  @Option(names = "--radio", paramLabel = "RADIO", description = Radios.HELP)
  private String radio = Radios.DEFAULT;

  @Option(
      names = "--queue",
      paramLabel = "DIR",
      description = "Send each file that is renamed into DIR/outbox as a message.")
  private @Nullable Path queue;

  @Option(
      names = "--queue-limit-kib",
      paramLabel = "KIB",
      description =
          "What the queue holds. More files wait in the outbox. Default: ${DEFAULT-VALUE}")
  private int queueLimitKib = (int) (MessageQueue.DEFAULT_LIMIT_BYTES / 1024);

  @Option(names = "--sleep", description = "Sleep between the controller's appointments.")
  private boolean sleep;

  @Option(
      names = "--appointments",
      paramLabel = "FILE",
      description = "Where a sleeping agent keeps them. Default: appointments.json in the --queue.")
  private @Nullable Path appointments;

  @Option(
      names = "--sleep-hook",
      paramLabel = "COMMAND",
      description = "Run this on falling asleep, with EVENPASS_WAKE_S and EVENPASS_SLEEP_S set.")
  private @Nullable String sleepHook;

  @Option(
      names = "--clock-tolerance-ms",
      paramLabel = "MS",
      description = "Stay silent while the clocks differ by more. Default: ${DEFAULT-VALUE}")
  private int clockToleranceMs = AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS;

  @Option(
      names = "--status-interval-ms",
      paramLabel = "MS",
      description = "The most time between two statuses. Default: ${DEFAULT-VALUE}")
  private int statusIntervalMs = TerminalStatus.DEFAULT_INTERVAL_MS;

  /** Starts {@code evenpass-agent}, which is {@code evenpass agent} without the other commands. */
  public static void main(String[] args) {
    Launch.runAlone("evenpass-agent", new AgentCommand(), args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Agent.Builder builder =
        Agent.builder(id, Radios.find(radio))
            .beam(beam)
            .queueLimitKib(queueLimitKib)
            .clockToleranceMs(clockToleranceMs)
            .statusIntervalMs(statusIntervalMs);
    if (!controllers.isEmpty() && broker != null) {
      throw new BadInputException("give --controller for CoAP or --broker for MQTT, not both");
    }
    if (link.equalsIgnoreCase("radio")) {
      builder.radioLink();
    } else if (!link.equalsIgnoreCase("ip")) {
      throw new BadInputException("--link is " + Text.quote(link) + "; expected ip or radio");
    }
    Optional.ofNullable(position)
        .map(Position::parse)
        .ifPresent(place -> builder.position(place.latDeg(), place.lonDeg()));
    if (sleep) {
      builder.sleep();
    }
    if (insecure) {
      builder.insecure();
    }
    if (!controllers.isEmpty()) {
      builder.controllers(controllers);
    }
    Optional.ofNullable(broker).ifPresent(builder::broker);
    Optional.ofNullable(key).ifPresent(builder::key);
    Optional.ofNullable(queue).ifPresent(builder::queue);

    Optional.ofNullable(appointments).ifPresent(builder::appointments);
    Optional.ofNullable(sleepHook).map(SleepCommand::new).ifPresent(builder::onSleep);

    Optional.ofNullable(maxPowerDbm).ifPresent(builder::maxPowerDbm);
    Optional.ofNullable(dutyCycle).ifPresent(builder::dutyCycle);
    Optional.ofNullable(maxEirpDbm).ifPresent(builder::maxEirpDbm);
    Optional.ofNullable(gainDbi).ifPresent(builder::gainDbi);
    try (Agent agent = builder.start();
        Closeable signals = Exit.onSignal(agent::close)) {
      Thread.currentThread().join();
    }
    return 0;
  }
}
