package evenpass.controller.ground;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import evenpass.common.net.Topics;
import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.inbox.QueueId;
import evenpass.controller.inbox.WholeMessage;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroundForwarderTest {
  @TempDir Path folder;

  @Test
  void countsWhatAnEarlierRunLeftEvenBeforeItsLoopHasRun() throws IOException {
    try (FolderInbox inbox = new FolderInbox(folder, Set.of(FolderInbox.GROUND))) {
      inbox.store(List.of(new WholeMessage(new QueueId("a", 1), 0, 0, 0, new byte[3])));
      GroundForwarder forwarder =
          new GroundForwarder(
              new Topics("0"),
              "run",
              inbox,
              new HeldFolder(inbox),
              mock(GroundLink.class),
              new VirtualLoop(Instant.EPOCH));
      assertThat(forwarder.backlog()).isEqualTo(new MessageReader.Backlog(1, 0));
    }
  }
}
