package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.link.keys.FleetKeys;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyIssuer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Names with underscores, as Docker Compose gives out. A hosts file leads them to loopback. */
@Tag("slow")
class HostNamesIT {
  private static final String READY = "ready for grants";

  @TempDir Path folder;

  @BeforeEach
  void writeHosts() throws IOException {
    Files.writeString(folder.resolve("hosts"), "127.0.0.1 my_host other_host localhost\n");
  }

  @Test
  void servesThroughABroker() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder)) {
      String url = "tcp://my_host:" + broker.port();
      try (Program controller = start("controller", "--broker", url, "--insecure");
          Program agent = start("agent", "--id", "t000", "--broker", url, "--insecure")) {
        agent.awaitLog(READY);
      }
    }
  }

  @Test
  void servesOverCoap() throws Exception {
    String url = "coap://my_host:" + Tools.freeUdpPort();
    try (Program controller = start("controller", "--listen", url, "--insecure");
        Program agent = start("agent", "--id", "t000", "--controller", url, "--insecure")) {
      agent.awaitLog(READY);
    }
  }

  @Test
  void acceptsACertificateForThatNameAndNoOther() throws Exception {
    int port = Tools.freeTcpPort();
    Path keys = new SecureFleet(folder, new BrokerAddress(List.of("127.0.0.1"), port)).keys;
    String certificate = selfSigned("my_host");
    Files.writeString(
        keys.resolve("mosquitto/broker.pem"),
        Files.readString(folder.resolve("key.pem")) + certificate);
    Path file = FleetKeys.fileAt(keys);
    Files.writeString(
        file,
        new KeyIssuer(FleetKeys.read(file))
            .trusting(certificate.replaceAll("-.*-|\\s", ""))
            .keys()
            .format());
    try (Mosquitto broker = Mosquitto.secure(keys, port);
        Program right = secureController("ssl://my_host:" + port);
        Program wrong = secureController("ssl://other_host:" + port)) {
      right.awaitLog("serving 4 terminals");
      wrong.awaitLog("not for the host other_host");
    }
  }

  private String selfSigned(String host) throws Exception {
    String request =
        "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out certificate.pem -subj /CN=broker"
            + " -addext subjectAltName=DNS:"
            + host;
    try (Program openssl =
        new Program(
            folder,
            Stream.concat(Stream.of(Tools.require("openssl")), Stream.of(request.split(" ")))
                .toList())) {
      assertThat(openssl.exit()).isZero();
    }
    return Files.readString(folder.resolve("certificate.pem"));
  }

  private Program secureController(String url) throws IOException {
    return start("controller", "s.yaml", "--keys", "keys", "--broker", url);
  }

  private Program start(String... arguments) throws IOException {
    Stream<Object> launcher =
        Stream.of(
            "env", "JAVA_OPTS=-Djdk.net.hosts.file=hosts", Path.of("../evenpass").toAbsolutePath());
    return new Program(folder, Stream.concat(launcher, Stream.of(arguments)).toList());
  }
}
