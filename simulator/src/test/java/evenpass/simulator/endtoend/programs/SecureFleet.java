package evenpass.simulator.endtoend.programs;

import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.keys.Credential;
import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A small scenario with its keys, and the parts that tests run with them. */
final class SecureFleet {
  static final String AWKWARD = "Île 1/+#:%u";
  static final String OTHER = "other";
  static final String REVOKED = "revoked";
  static final String DOOMED = "doomed";

  final Path folder;
  final Path keys;
  final Credential revoked;
  private final Path scenario;
  private final KeyFolder files;

  SecureFleet(Path folder, BrokerAddress broker) throws IOException {
    this.folder = folder;
    keys = folder.resolve("keys");
    files = new KeyFolder(keys);
    List<String> ids = List.of(AWKWARD, OTHER, REVOKED, DOOMED);
    Files.writeString(
        folder.resolve("ids.csv"), "id,lat,lon\n" + String.join(",0,0\n", ids) + ",0,0\n");
    scenario =
        Files.writeString(
            folder.resolve("s.yaml"), "scheduler: round-robin\nterminals:\n  file: ids.csv\n");
    files.update(all -> all.enrolling(ids), broker, null);
    revoked = credential(REVOKED);
    revoke(REVOKED);
  }

  Path keyFile(String id) {
    return files.fileOf(id);
  }

  Credential credential(String id) {
    return Credential.read(keyFile(id));
  }

  /** Writes a key file that {@code evenpass keys} would not. */
  Path keyFile(Credential credential) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "made", ".key"), credential.format());
  }

  void revoke(String id) throws IOException {
    files.update(all -> all.revoking(List.of(id)), null, null);
  }

  Controller.Builder controller() {
    return Controller.builder().scenario(scenario).keys(keys);
  }

  Agent.Builder agent(String id, Radio radio) {
    return Agent.builder(id, radio).key(keyFile(id));
  }

  static void awaitPresent(Controller controller, int terminals) {
    await()
        .atMost(Program.PATIENCE)
        .until(() -> controller.status().figures().get("terminals_present") == terminals);
  }

  /** A radio that counts its bursts. */
  static final class Counter implements Radio {
    private final AtomicInteger bursts = new AtomicInteger();

    @Override
    public String id() {
      return "counter";
    }

    @Override
    public void arm(Burst burst) {
      bursts.incrementAndGet();
    }

    @Override
    public void disarm() {}

    int bursts() {
      return bursts.get();
    }

    /** Waits for the bursts of several more frames. */
    void awaitMore() {
      int enough = bursts() + 12;
      await().atMost(Program.PATIENCE).until(() -> bursts() >= enough);
    }
  }
}
