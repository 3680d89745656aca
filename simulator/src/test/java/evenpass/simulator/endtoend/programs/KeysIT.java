package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.Agent;
import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.programs.SecureFleet.Counter;
import evenpass.simulator.keys.BrokerAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A controller on a file with a long key for t000 and a short one for t001. */
@Tag("slow")
class KeysIT {
  private static final Path RELEASED = Path.of("src/test/resources/released").toAbsolutePath();
  private static final Path KEYS = RELEASED.resolve("keys-version-2");
  private static final String ANY_PORT = "coaps://127.0.0.1:0";

  @TempDir Path folder;

  @Test
  void servesLongAndShortKeysSideBySide() throws Exception {
    Counter longKey = new Counter();
    Counter shortKey = new Counter();
    try (Controller controller =
            Controller.builder().scheduler("round-robin").keys(KEYS).listen(ANY_PORT).start();
        Agent first =
            Agent.builder("t000", longKey)
                .key(RELEASED.resolve("keys/terminals/t000.key"))
                .controller(controller.url())
                .start();
        Agent second =
            Agent.builder("t001", shortKey)
                .key(KEYS.resolve("terminals/t001.key"))
                .controller(controller.url())
                .start()) {
      longKey.awaitMore();
      shortKey.awaitMore();
      // The short key is 16 bytes of 0x44, which is the letter D.
      try (Program libcoap =
          Program.start(
              folder,
              Tools.require("coap-client-openssl"),
              "-A50",
              "-w",
              "-s60",
              "-ut001",
              "-k" + "D".repeat(16),
              controller.url() + "/grants/t001")) {
        libcoap.awaitOutput("cap_dbm");
      }
    }
  }

  @Test
  void reissuesTheReservedIdsEvenBesideFilesOfTheirNames() throws Exception {
    Path keys = new SecureFleet(folder, BrokerAddress.LOCAL).keys;
    String before = Files.readString(keys.resolve("operator.key"));
    Files.writeString(folder.resolve("operator"), "notes");
    Files.writeString(folder.resolve("place"), "--out " + keys);
    try (Program reissue =
        Program.evenpass(
            folder, "keys", "--reissue", "@operator", "--reissue", "@controller", "@place")) {
      assertThat(reissue.exit()).as(reissue.errors()).isZero();
    }
    assertThat(Files.readString(keys.resolve("operator.key"))).isNotEqualTo(before);
  }

  @Test
  void warnsOfATerminalWithNoKeyAtTheStartAndAfterAReload() throws Exception {
    Path roster = Files.writeString(folder.resolve("t.csv"), "id,lat,lon\nt000,0,0\nearly,0,0\n");
    Files.writeString(folder.resolve("s.yaml"), "scheduler: round-robin\nterminals: {file: t.csv}");
    try (Program controller =
        Program.evenpass(folder, "controller", "s.yaml", "--keys", KEYS, "--listen", ANY_PORT)) {
      controller.awaitLog("has no key, and can't be served: 'early';");
      Files.writeString(roster, Files.readString(roster) + "late,0,0\n");
      controller.awaitLog("has no key, and can't be served: 'late';");
    }
  }
}
