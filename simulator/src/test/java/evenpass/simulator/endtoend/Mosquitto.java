package evenpass.simulator.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.regex.Pattern;

/** A real broker on loopback. */
public final class Mosquitto implements AutoCloseable {
  private final Program program;
  private final Path settings;
  private final String scheme;
  private final int port;
  private int onBoardPort;

  private Mosquitto(Path settings, String scheme, int port) throws IOException {
    this.settings = settings;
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

  /** Starts an open broker with further lines of settings. */
  public static Mosquitto with(Path folder, int port, String settings) throws IOException {
    return new Mosquitto(openSettings(folder, port, settings), "tcp", port);
  }

  /** Starts a broker on the files that {@code evenpass keys} wrote for this port. */
  public static Mosquitto secure(Path keys, int port) throws IOException {
    return new Mosquitto(keys.resolve("mosquitto/mosquitto.conf"), "ssl", port);
  }

  /** Starts an open broker that speaks MQTT in WebSockets. */
  public static Mosquitto webSocket(Path folder) throws IOException {
    int port = Tools.freeTcpPort();
    return new Mosquitto(openSettings(folder, port, webSocketSettings()), "ws", port);
  }

  /** Starts a broker on the files of {@code evenpass keys}, with its listener in WebSockets. */
  public static Mosquitto secureWebSocket(Path keys, int port) throws IOException {
    Path settings = keys.resolve("mosquitto/mosquitto.conf");
    Files.writeString(settings, webSocketSettings(), StandardOpenOption.APPEND);
    return new Mosquitto(settings, "wss", port);
  }

  /** Starts the broker of {@code examples/ground.conf}, on a free port. */
  public static Mosquitto ground(Path folder) throws IOException {
    int port = Tools.freeTcpPort();
    int onBoardPort = Tools.freeTcpPort();
    Mosquitto ground =
        new Mosquitto(example("ground.conf", folder, port, onBoardPort), "tcp", port);
    ground.onBoardPort = onBoardPort;
    return ground;
  }

  /** Starts the broker of {@code examples/on-board.conf}, and waits for both bridges. */
  public Mosquitto onBoard(Path folder) throws IOException {
    Mosquitto onBoard = onBoardAlone(folder);
    program.awaitLog(".ground (");
    program.awaitLog(".ground-messages (");
    onBoard.program.awaitLog("New bridge connected");
    return onBoard;
  }

  /** Starts the broker of {@code examples/on-board.conf}, whether or not this one still runs. */
  public Mosquitto onBoardAlone(Path folder) throws IOException {
    return new Mosquitto(example("on-board.conf", folder, port, onBoardPort), "tcp", onBoardPort);
  }

  /** Starts a broker that has ended again, on the same files. */
  public Mosquitto again() throws IOException {
    return new Mosquitto(settings, scheme, port);
  }

  public long pid() {
    return program.pid();
  }

  public String log() throws IOException {
    return program.errors();
  }

  public int port() {
    return port;
  }

  public String url() {
    return scheme + "://127.0.0.1:" + port;
  }

  /** Stops it as a service manager would, which lets it save its messages. */
  public void terminate() throws InterruptedException {
    program.terminate();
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

  /** Mosquitto 2.0.11 doesn't start unless it also has a listener without WebSockets. */
  private static String webSocketSettings() throws IOException {
    return "protocol websockets\nsocket_domain ipv4\nlistener "
        + Tools.freeTcpPort()
        + " 127.0.0.1\n";
  }

  private static Path example(String name, Path folder, int groundPort, int onBoardPort)
      throws IOException {
    return Files.writeString(
        folder.resolve(name),
        Pattern.compile("188[34]")
                .matcher(Files.readString(Path.of("../examples", name)))
                .replaceAll(port -> "" + (port.group().equals("1883") ? groundPort : onBoardPort))
            // Started by root, it would become a user who can't save in the test's folder.
            + "user "
            + System.getProperty("user.name")
            + "\n");
  }

  private void signal(String name) throws IOException, InterruptedException {
    String command = "kill -" + name + " " + program.pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
  }
}
