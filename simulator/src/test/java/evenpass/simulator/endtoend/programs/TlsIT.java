package evenpass.simulator.endtoend.programs;

import static evenpass.simulator.endtoend.programs.SecureFleet.AWKWARD;
import static evenpass.simulator.endtoend.programs.SecureFleet.DOOMED;
import static evenpass.simulator.endtoend.programs.SecureFleet.OTHER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.agent.Agent;
import evenpass.common.keys.Credential;
import evenpass.common.message.Encoding;
import evenpass.common.net.Topics;
import evenpass.controller.Controller;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.programs.SecureFleet.Counter;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyAndCertificate;
import evenpass.simulator.keys.KeyIssuer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** MQTT over TLS, through a Mosquitto that runs on the files of {@code evenpass keys}. */
@Tag("slow")
class TlsIT {
  private static final Topics TOPICS = new Topics("0");

  @TempDir static Path folder;
  private static SecureFleet fleet;
  private static Mosquitto broker;
  private static Controller controller;

  private final Counter radio = new Counter();
  private final List<Program> clients = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    int port = Tools.freeTcpPort();
    fleet = new SecureFleet(folder, new BrokerAddress(List.of("127.0.0.1"), port));
    broker = Mosquitto.secure(fleet.keys, port);
    controller = fleet.controller().broker(broker.url(), Encoding.JSON).start();
  }

  @AfterEach
  void endClients() {
    clients.forEach(Program::close);
  }

  @AfterAll
  static void stop() {
    try (Mosquitto last = broker;
        Controller first = controller) {
      // Either is null if the start failed.
    }
  }

  @Test
  void onlyATerminalsOwnAccountReadsItsGrants() throws Exception {
    Credential own = fleet.credential(AWKWARD);
    Credential other = fleet.credential(OTHER);
    String grants = TOPICS.grants(AWKWARD);
    List<Program> refused =
        List.of(
            client("mosquitto_sub", "-t", grants),
            client("mosquitto_sub", "-t", grants, "-u", own.account(), "-P", other.password()),
            subscribe(fleet.revoked, grants));
    List<Program> unserved = List.of(subscribe(other, grants), subscribe(other, "#"));
    Program operator = subscribe(fleet.credential(Credential.OPERATOR), "#");
    try (Agent agent = fleet.agent(AWKWARD, radio).broker(broker.url()).start()) {
      subscribe(own, grants).awaitOutput("cap_dbm");
      operator.awaitOutput("terminals_present");
      radio.awaitMore();
    }
    refused.forEach(client -> client.awaitLog("not authorised"));
    assertThat(unserved).allSatisfy(client -> assertThat(client.lines()).isEmpty());
    assertThat(operator.lines()).noneMatch(line -> line.contains("cap_dbm"));
  }

  @Test
  void aTerminalPublishesItsOwnStatusAndNothingElse() throws Exception {
    Credential terminal = fleet.credential(OTHER);
    for (String topic :
        List.of(
            TOPICS.grants(OTHER),
            TOPICS.replies(OTHER),
            TOPICS.status(),
            TOPICS.terminal(AWKWARD))) {
      assertThat(publish(terminal, topic)).as(topic).contains("Not authorized");
    }
    assertThat(publish(terminal, TOPICS.terminal(OTHER))).isEmpty();
  }

  @Test
  void anEncodedIdIsNotExpandedAndTheRolesGainNothingFromTheTerminalsPatterns() throws Exception {
    Credential awkward = fleet.credential(AWKWARD);
    assertThat(publish(awkward, TOPICS.terminal(AWKWARD))).isEmpty();
    assertThat(publish(awkward, TOPICS.terminal(OTHER))).contains("Not authorized");
    FleetKeys keys = FleetKeys.read(FleetKeys.fileAt(fleet.keys));
    for (String role : List.of(Credential.CONTROLLER, Credential.OPERATOR)) {
      assertThat(publish(keys.credential(role), TOPICS.topic("terminals/" + role)))
          .as(role)
          .contains("Not authorized");
    }
  }

  @Test
  void theControllerDropsARevokedTerminalAtOnceAndTheBrokerOnSighup() throws Exception {
    Program reader = subscribe(fleet.credential(DOOMED), TOPICS.grants(DOOMED));
    try (Agent agent = fleet.agent(DOOMED, radio).broker(broker.url()).start()) {
      reader.awaitOutput("cap_dbm");
      SecureFleet.awaitPresent(controller, 1);
      fleet.revoke(DOOMED);
      SecureFleet.awaitPresent(controller, 0);
      broker.reload();
      reader.awaitLog("not authorised");
    }
  }

  @Test
  void refusesABrokerUnderAnotherName() {
    String url = "mqtts://localhost:" + broker.port();
    assertThatThrownBy(() -> fleet.controller().broker(url, Encoding.CBOR).start())
        .hasMessageContainingAll("certificate is refused", "not for the host localhost");
  }

  @Test
  void namesAWrongAuthorityAndAWrongPassword(@TempDir Path elsewhere) throws IOException {
    FleetKeys known = FleetKeys.read(FleetKeys.fileAt(fleet.keys));
    assertThatThrownBy(
            () ->
                startWith(
                    new KeyIssuer(known)
                        .trusting(KeyAndCertificate.newAuthority().certificateText())
                        .keys(),
                    elsewhere))
        .hasMessageContainingAll("certificate is refused", "CA doesn't vouch");
    assertThatThrownBy(
            () ->
                startWith(
                    new KeyIssuer(known).issuing(List.of(Credential.CONTROLLER)).keys(), elsewhere))
        .hasMessageContaining("refuses the password");
  }

  private static void startWith(FleetKeys keys, Path place) throws IOException {
    Files.writeString(FleetKeys.fileAt(place), keys.format());
    fleet.controller().keys(place).broker(broker.url(), Encoding.CBOR).start().close();
  }

  private Program subscribe(Credential key, String topic) throws IOException {
    return client("mosquitto_sub", "-u", key.account(), "-P", key.password(), "-t", topic);
  }

  /** Returns the client's complaints. Only MQTT 5 tells a publisher that it was refused. */
  private String publish(Credential key, String topic) throws Exception {
    Program client =
        client(
            "mosquitto_pub",
            "-u",
            key.account(),
            "-P",
            key.password(),
            "-t",
            topic,
            "-n",
            "-V",
            5,
            "-q",
            1);
    client.exit();
    return client.errors();
  }

  private Program client(String program, Object... options) throws IOException {
    Stream<Object> reach =
        Stream.of(
            Tools.require(program),
            "-h",
            "127.0.0.1",
            "-p",
            broker.port(),
            "--cafile",
            fleet.keys.resolve("ca.crt"));
    Program client = new Program(folder, Stream.concat(reach, Stream.of(options)).toList());
    clients.add(client);
    return client;
  }
}
