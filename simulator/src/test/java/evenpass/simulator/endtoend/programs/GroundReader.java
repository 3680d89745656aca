package evenpass.simulator.endtoend.programs;

import evenpass.common.keys.Credential;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Mosquitto's own client with a lasting session, as a reader of messages on the ground would run
 * it.
 */
public final class GroundReader implements AutoCloseable {
  private final Program program;

  /** Returns once it has subscribed. The keys are null for an open broker. */
  public GroundReader(Path folder, Mosquitto broker, Path keys) throws IOException {
    List<Object> command =
        new ArrayList<>(
            List.of(
                "stdbuf",
                "-oL",
                Tools.require("mosquitto_sub"),
                "-h",
                "127.0.0.1",
                "-p",
                broker.port(),
                "-d",
                "-k",
                5,
                "-c",
                "-i",
                "reader",
                "-q",
                1,
                "-t",
                "evenpass/+/messages/+",
                "-F",
                "%t %q %p"));
    if (keys != null) {
      Credential operator = Credential.read(keys.resolve("operator.key"));
      command.addAll(
          List.of(
              "--cafile",
              keys.resolve("ca.crt"),
              "-u",
              operator.account(),
              "-P",
              operator.password()));
    }
    program = new Program(folder, command);
    program.awaitOutput("Subscribed");
  }

  /** Returns the topic, the QoS and the payload of each message, with spaces between. */
  public List<String> lines() throws IOException {
    return program.lines().stream().filter(line -> line.startsWith("evenpass/")).toList();
  }

  public List<String> payloads() throws IOException {
    return lines().stream().map(line -> line.split(" ", 3)[2]).toList();
  }

  @Override
  public void close() {
    program.close();
  }
}
