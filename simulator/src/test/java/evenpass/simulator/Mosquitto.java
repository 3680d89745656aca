package evenpass.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real broker on loopback. */
public final class Mosquitto implements AutoCloseable {
  private final Program program;
  private final int port;

  public Mosquitto(Path folder, int port) throws IOException {
    this.port = port;
    Path settings =
        Files.writeString(
            folder.resolve("mosquitto-" + port + ".conf"),
            "listener " + port + " 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n");
    program = Program.start(folder, Tools.require("mosquitto"), "-c", settings);
    program.awaitLog("running");
  }

  public Mosquitto(Path folder) throws IOException {
    this(folder, Tools.freeTcpPort());
  }

  public int port() {
    return port;
  }

  public String url() {
    return "tcp://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    program.close();
  }
}
