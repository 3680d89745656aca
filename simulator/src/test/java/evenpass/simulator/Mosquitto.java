package evenpass.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real broker on loopback. */
public final class Mosquitto implements AutoCloseable {
  private final Program program;
  private final String scheme;
  private final int port;

  private Mosquitto(Path settings, String scheme, int port) throws IOException {
    this.scheme = scheme;
    this.port = port;
    program = Program.start(settings.getParent(), Tools.require("mosquitto"), "-c", settings);
    program.awaitLog("running");
  }

  public Mosquitto(Path folder, int port) throws IOException {
    this(openSettings(folder, port, ""), "tcp", port);
  }

  public Mosquitto(Path folder) throws IOException {
    this(folder, Tools.freeTcpPort());
  }

  /** Starts a broker on the files that {@code evenpass keys} wrote for this port. */
  public static Mosquitto secure(Path keys, int port) throws IOException {
    return new Mosquitto(keys.resolve("mosquitto/mosquitto.conf"), "ssl", port);
  }

  /** Starts a second broker, which passes Evenpass's topics to and from this one. */
  public Mosquitto bridged(Path folder) throws IOException {
    int own = Tools.freeTcpPort();
    String bridge =
        "connection ground\naddress 127.0.0.1:"
            + port
            + "\ncleansession true\ntopic evenpass/# both 0\n";
    return new Mosquitto(openSettings(folder, own, bridge), "tcp", own);
  }

  public long pid() {
    return program.pid();
  }

  public int port() {
    return port;
  }

  public String url() {
    return scheme + "://127.0.0.1:" + port;
  }

  /** Has it read its passwords and ACL again. */
  public void reload() throws IOException, InterruptedException {
    signal("HUP");
    program.awaitLog("Reloading config");
  }

  /** Freezes it. Its connections stay open, and the system still accepts new ones. */
  public void stall() throws IOException, InterruptedException {
    signal("STOP");
  }

  public void resume() throws IOException, InterruptedException {
    signal("CONT");
  }

  @Override
  public void close() {
    program.close();
  }

  private static Path openSettings(Path folder, int port, String more) throws IOException {
    return Files.writeString(
        folder.resolve("mosquitto-" + port + ".conf"),
        "listener " + port + " 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n" + more);
  }

  private void signal(String name) throws IOException, InterruptedException {
    String command = "kill -" + name + " " + program.pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
  }
}
