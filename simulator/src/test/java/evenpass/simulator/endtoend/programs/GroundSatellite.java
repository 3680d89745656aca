package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.MessageReader.Backlog;
import evenpass.controller.inbox.OpenInbox;
import evenpass.controller.inbox.WholeMessage;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.runtime.LinkSettings;
import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The inbox of a controller that publishes to the ground, which a test stores messages in. */
final class GroundSatellite implements AutoCloseable {
  static final String BEAM = "north";

  private final OpenInbox inbox;

  /** The keys are null for an open broker. */
  GroundSatellite(Path folder, String url, Path keys) throws IOException {
    LinkSettings link = new LinkSettings();
    link.ground(url);
    inbox = new OpenInbox(folder, Map.of(FolderInbox.GROUND, link.groundPublisher().orElseThrow()));
    inbox.startForwarding(
        BEAM, keys == null ? null : new KeyRing(FleetKeys.read(FleetKeys.fileAt(keys))));
  }

  void store(WholeMessage... messages) throws IOException {
    store(List.of(messages));
  }

  void store(List<WholeMessage> messages) throws IOException {
    inbox.inbox().store(messages);
  }

  void awaitBacklog(long messages, long held) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () -> assertThat(inbox.groundBacklog()).isEqualTo(new Backlog(messages, held)));
  }

  @Override
  public void close() {
    inbox.close();
  }
}
