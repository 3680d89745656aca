package evenpass.simulator.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import java.io.File;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** What tests need from outside the project. */
public final class Tools {
  /** Linux picks clients' ports from 32768 up. The start differs so that two builds rarely meet. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(12_000 + (int) (ProcessHandle.current().pid() % 20) * 1000);

  private Tools() {}

  /** Finds a program. Without it the test is skipped, or in CI fails. */
  public static Path require(String program) {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    if ("true".equals(System.getenv("CI"))) {
      assertThat(found).as("%s, which CI must install", program).isPresent();
    }
    assumeTrue(found.isPresent(), program + " is not installed");
    return found.orElseThrow();
  }

  /** Returns a file of public data, which is not part of the project, or skips the test. */
  public static Path shared(String name) {
    Path file = Path.of("../../shared", name).toAbsolutePath();
    assumeTrue(Files.exists(file), "needs the public data in " + file);
    return file;
  }

  /** Returns a port that no other test is given, and that the system never picks for a client. */
  public static int freeTcpPort() throws IOException {
    while (true) {
      int port = NEXT_PORT.getAndIncrement();
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (BindException e) {
        // Another program has it.
      }
    }
  }

  public static int freeUdpPort() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public static Scenario scenario(Path folder, String yaml) throws IOException {
    return ScenarioFile.read(Files.writeString(folder.resolve("s.yaml"), yaml));
  }

  /** Returns the lines of a {@code terminals.csv}, with only the columns that a plan has too. */
  public static List<String> plannedColumns(Path terminals) throws IOException {
    return Files.readAllLines(terminals).stream()
        .map(line -> String.join(",", Arrays.copyOf(line.split(",", -1), 5)))
        .toList();
  }
}
