package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.common.keys.Credential;
import evenpass.common.net.Ids;
import evenpass.common.net.PlainTrafficCheck;
import evenpass.common.net.Urls;
import evenpass.common.process.Exit;
import evenpass.simulator.collect.MqttCollector;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a {@link MqttCollector} until the process is told to stop. */
@Command(
    name = "collect",
    description = "Stores each message that the satellites publish once, until it is stopped.",
    sortOptions = false)
final class CollectCommand extends Subcommand {
  @Option(
      names = "--broker",
      paramLabel = "URL",
      required = true,
      description = "The ground's MQTT broker, such as tcp://127.0.0.1:1883.")
  private String broker = "";

  @Option(
      names = "--inbox",
      paramLabel = "DIR",
      required = true,
      description = "Append the messages to DIR/messages.jsonl.")
  private Path inbox = Path.of("");

  @Option(
      names = "--beam",
      paramLabel = "BEAM",
      description = "The scenario's beam. Default: ${DEFAULT-VALUE}")
  private String beam = Ids.DEFAULT_BEAM;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description = "operator.key, for an ssl:// or wss:// URL.")
  private @Nullable Path key;

  @Option(names = "--insecure", description = "Allow plain traffic beyond loopback.")
  private boolean insecure;

  @Override
  public Integer call() throws IOException, InterruptedException {
    URI url = Urls.broker(broker);
    PlainTrafficCheck.check(url, "--key", key != null, insecure);
    Credential credential = key == null ? null : Credential.read(key);
    if (credential != null && !Credential.isRole(credential.id())) {
      throw new BadInputException(
          key + " is a terminal's key, which can't read messages; give operator.key");
    }
    try (MqttCollector collector =
            new MqttCollector(url, Ids.check("--beam", beam), credential, inbox);
        Closeable signals = Exit.onSignal(collector::close)) {
      collector.run();
    }
    return 0;
  }
}
