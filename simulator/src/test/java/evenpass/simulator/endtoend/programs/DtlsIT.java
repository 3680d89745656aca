package evenpass.simulator.endtoend.programs;

import static evenpass.simulator.endtoend.programs.SecureFleet.AWKWARD;
import static evenpass.simulator.endtoend.programs.SecureFleet.DOOMED;
import static evenpass.simulator.endtoend.programs.SecureFleet.OTHER;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.Agent;
import evenpass.common.keys.Credential;
import evenpass.common.net.Topics;
import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.programs.SecureFleet.Counter;
import evenpass.simulator.keys.BrokerAddress;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** CoAP over DTLS, between real agents, controllers and libcoap's client. */
@Tag("slow")
class DtlsIT {
  private static final String ANY_PORT = "coaps://127.0.0.1:0";

  @TempDir static Path folder;
  private static SecureFleet fleet;

  private final Counter radio = new Counter();

  @BeforeAll
  static void makeKeys() throws IOException {
    fleet = new SecureFleet(folder, BrokerAddress.LOCAL);
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"coap-client-openssl", "coap-client-gnutls"})
  void onlyATerminalsOwnKeyReadsItsGrants(String program) throws Exception {
    Credential own = fleet.credential(OTHER);
    Credential stranger = fleet.credential(AWKWARD);
    Credential operator = fleet.credential(Credential.OPERATOR);
    try (Controller controller = fleet.controller().listen(ANY_PORT).start();
        Agent agent = fleet.agent(OTHER, radio).controller(controller.url()).start();
        Clients clients = new Clients(program, controller.url())) {
      String grants = "/grants/" + OTHER;
      List<Program> unanswered =
          List.of(
              clients.withoutKey(grants),
              clients.observe(OTHER, stranger.psk(), grants),
              clients.observe(fleet.revoked, "/grants/" + fleet.revoked.id()));
      List<Program> forbidden =
          List.of(
              clients.observe(stranger, grants),
              clients.observe(operator, grants),
              clients.observe(own, "/status"),
              clients.sayHello(own, DOOMED));
      clients.observe(own, grants).awaitOutput("cap_dbm");
      clients.observe(operator, "/status").awaitOutput("terminals_present");
      clients.sayHello(stranger, AWKWARD).awaitOutput("accepted");
      forbidden.forEach(client -> client.awaitLog("4.03"));
      radio.awaitMore();
      assertThat(Stream.concat(unanswered.stream(), forbidden.stream()))
          .allSatisfy(client -> assertThat(client.lines()).noneMatch(line -> line.contains("{")));
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aRevokedTerminalLosesItsShareWhileOthersKeepTheirs(@TempDir Path own) throws Exception {
    SecureFleet changing = new SecureFleet(own, BrokerAddress.LOCAL);
    Counter doomed = new Counter();
    try (Controller controller = changing.controller().listen(ANY_PORT).start();
        Agent stays = changing.agent(AWKWARD, radio).controller(controller.url()).start();
        // So long an interval that it would count as present for hours.
        Agent goes =
            changing
                .agent(DOOMED, doomed)
                .controller(controller.url())
                .statusIntervalMs(3_600_000)
                .start()) {
      doomed.awaitMore();
      SecureFleet.awaitPresent(controller, 2);
      changing.revoke(DOOMED);
      SecureFleet.awaitPresent(controller, 1);
      int last = doomed.bursts();
      radio.awaitMore();
      assertThat(doomed.bursts()).isEqualTo(last);
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void anAgentIsServedAgainByAControllerThatHasForgottenItsSession() throws Exception {
    String url = "coaps://127.0.0.1:" + Tools.freeUdpPort();
    try (Agent agent = fleet.agent(AWKWARD, radio).controller(url).start()) {
      for (int run = 0; run < 2; run++) {
        try (Controller controller = fleet.controller().listen(url).start()) {
          radio.awaitMore();
        }
      }
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void anAgentWhoseAddressChangesKeepsItsSession() throws Exception {
    try (Controller controller = fleet.controller().listen(ANY_PORT).start();
        Nat nat = new Nat(URI.create(controller.url()).getPort());
        Agent agent =
            fleet.agent(OTHER, radio).controller("coaps://127.0.0.1:" + nat.port()).start()) {
      radio.awaitMore();
      int handshakes = nat.handshakes();
      nat.changeAddress();
      radio.awaitMore();
      assertThat(nat.handshakes()).isPositive().isEqualTo(handshakes);
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void anAgentSaysThatItsKeyIsWrong() throws Exception {
    Credential wrong = new Credential(OTHER, fleet.revoked.psk(), "", "", false);
    try (Controller controller = fleet.controller().listen(ANY_PORT).start();
        Program agent =
            Program.evenpass(
                folder,
                "agent",
                "--id",
                OTHER,
                "--key",
                fleet.keyFile(wrong),
                "--controller",
                controller.url())) {
      agent.awaitLog("wrong or revoked");
      assertThat(agent.errors()).doesNotContain(wrong.psk());
    }
  }

  /** Runs of coap-client, side by side. */
  private static final class Clients implements AutoCloseable {
    private final Path program;
    private final String url;
    private final List<Program> started = new ArrayList<>();

    Clients(String program, String url) {
      this.program = Tools.require(program);
      this.url = url;
    }

    Program withoutKey(String path) throws IOException {
      return start("-s", 60, url + path);
    }

    Program observe(Credential credential, String path) throws IOException {
      return observe(credential.id(), credential.psk(), path);
    }

    Program observe(String id, String psk, String path) throws IOException {
      return start("-u", id, "-k", psk, "-s", 60, url + path);
    }

    Program sayHello(Credential key, String terminal) throws IOException {
      String target = url + "/terminals/" + Topics.encode(terminal);
      return start("-u", key.id(), "-k", key.psk(), "-mput", "-t50", "-e{\"version\":1}", target);
    }

    @Override
    public void close() {
      started.forEach(Program::close);
    }

    private Program start(Object... options) throws IOException {
      Program client =
          new Program(
              folder, Stream.concat(Stream.of(program, "-A50", "-w"), Stream.of(options)).toList());
      started.add(client);
      return client;
    }
  }
}
