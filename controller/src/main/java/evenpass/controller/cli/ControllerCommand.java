package evenpass.controller.cli;

import evenpass.common.error.BadInputException;
import evenpass.common.message.Encoding;
import evenpass.common.net.Urls;
import evenpass.common.process.Exit;
import evenpass.common.process.Launch;
import evenpass.controller.Controller;
import evenpass.controller.operate.StateKeeper;
import evenpass.controller.receiver.driver.Receivers;
import evenpass.controller.recording.FlightRecorder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs a controller until its passes are over or the process is told to stop. */
@Command(
    name = "controller",
    description = "Runs the onboard program, until it is stopped or --passes are over.",
    sortOptions = false)
public final class ControllerCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "SCENARIO",
      description = "A scenario file. Default: the paper's scenario.")
  private @Nullable Path file;

  @Option(
      names = "--satellite",
      paramLabel = "NAME",
      description =
          "Fly this satellite of the scenario's constellation, by name or catalogue number.")
  private @Nullable String satellite;

  @Mixin private RunOptions run;

  @Option(
      names = "--listen",
      paramLabel = "URL",
      description =
          "The CoAP endpoint. Default: "
              + Urls.DEFAULT_COAP
              + ", or with --keys "
              + Urls.DEFAULT_COAPS)
  private @Nullable String listen;

  @Option(
      names = "--broker",
      paramLabel = "URL",
      description = "Use MQTT through this broker, such as tcp://127.0.0.1:1883.")
  private @Nullable String broker;

  @Option(
      names = "--keys",
      paramLabel = "PATH",
      description =
          "controller.keys or its folder, for a coaps://, ssl:// or wss:// URL. Changes apply at"
              + " once.")
  private @Nullable Path keys;

  @Option(names = "--insecure", description = "Allow plain traffic beyond loopback.")
  private boolean insecure;

  @Option(names = "--json", description = "Publish JSON in place of CBOR over MQTT.")
  private boolean json;

  @Option(names = "--receiver", paramLabel = "RECEIVER", description = Receivers.HELP)
  private @Nullable String receiver;

  @Option(
      names = "--inbox",
      paramLabel = "DIR",
      description = "Take the terminals' messages, and append them to DIR/messages.jsonl.")
  private @Nullable Path inbox;

  @Option(
      names = "--ground",
      paramLabel = "URL",
      description =
          "Also publish the inbox's messages through this MQTT broker, or 'none'. Default: the"
              + " --broker, if any. Over CoAP, a --satellite also merges its ledger there.")
  private @Nullable String ground;

  @Option(
      names = "--replay",
      description =
          "For the bench: fly the orbit's simulated passes now, not those of the real time.")
  private boolean replay;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "Where the ledger and what was learned are kept between runs.")
  private @Nullable Path state;

  @Option(
      names = "--state-interval-s",
      paramLabel = "S",
      description = "How often the state is saved. Default: ${DEFAULT-VALUE}")
  private int stateIntervalS = StateKeeper.DEFAULT_INTERVAL_S;

  @Option(
      names = "--metrics",
      paramLabel = "[HOST:]PORT",
      description = "Serve Prometheus metrics there. The default host is 127.0.0.1.")
  private @Nullable String metrics;

  @Option(
      names = "--http",
      paramLabel = "[HOST:]PORT",
      description =
          "Serve the operator's page there. Beyond loopback it needs --keys or --insecure.")
  private @Nullable String http;

  @Option(
      names = "--record",
      paramLabel = "DIR",
      description = "Keep a flight record there, for 'evenpass report'.")
  private @Nullable Path recordFolder;

  @Option(
      names = "--record-limit-mib",
      paramLabel = "N",
      description =
          "The most that the record takes. Its oldest part is deleted. Default: ${DEFAULT-VALUE}")
  private int recordLimitMib = FlightRecorder.DEFAULT_LIMIT_MIB;

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  private boolean hasStopped;

  /**
   * Starts {@code evenpass-controller}, which is {@code evenpass controller} without the other
   * commands.
   */
  public static void main(String[] args) {
    Launch.runAlone("evenpass-controller", new ControllerCommand(), args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Controller.Builder builder = Controller.builder();
    run.applyTo(builder);
    if (listen != null && broker != null) {
      throw new BadInputException("give --listen for CoAP or --broker for MQTT, not both");
    }
    if (json && broker == null) {
      throw new BadInputException(
          "--json needs --broker; a CoAP client asks for JSON with Accept 50");
    }
    Optional.ofNullable(file).ifPresent(builder::scenario);
    Optional.ofNullable(satellite).ifPresent(builder::satellite);
    Optional.ofNullable(listen).ifPresent(builder::listen);
    Optional.ofNullable(broker)
        .ifPresent(url -> builder.broker(url, json ? Encoding.JSON : Encoding.CBOR));
    Optional.ofNullable(receiver).map(Receivers::find).ifPresent(builder::receiver);
    Optional.ofNullable(inbox).ifPresent(builder::inbox);
    Optional.ofNullable(ground).ifPresent(builder::ground);
    Optional.ofNullable(state).ifPresent(builder::state);
    Optional.ofNullable(metrics).ifPresent(builder::metrics);
    Optional.ofNullable(http).ifPresent(builder::http);
    Optional.ofNullable(recordFolder).ifPresent(builder::record);
    builder.stateIntervalS(stateIntervalS).recordLimitMib(recordLimitMib);
    Optional.ofNullable(keys).ifPresent(builder::keys);
    if (insecure) {
      builder.insecure();
    }
    if (replay) {
      builder.replay();
    }
    long startNanos = System.nanoTime();
    try (Controller controller = builder.start();
        Closeable signals = Exit.onSignal(() -> stop(controller, startNanos))) {
      controller.awaitEnd();
      stop(controller, startNanos);
    }
    return 0;
  }

  /** After a signal both its thread and the main one come here, and the summary is printed once. */
  private synchronized void stop(Controller controller, long startNanos) {
    if (!hasStopped) {
      hasStopped = true;
      controller.close();
      new FlightSummary(controller.status(), spec.commandLine().getOut())
          .print(Duration.ofNanos(System.nanoTime() - startNanos), recordFolder);
    }
  }
}
