package evenpass.controller.link.mqtt;

import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.common.time.RealLoop;
import evenpass.controller.ground.GroundForwarder;
import evenpass.controller.ground.HeldFolder;
import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.link.keys.KeyRing;
import java.net.URI;
import java.security.SecureRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a {@link GroundForwarder} over MQTT. It has a thread and a connection of its own, so that a
 * long message never holds up a grant.
 */
public final class GroundPublisher implements MessageReader {
  private static final Logger LOG = LoggerFactory.getLogger(GroundPublisher.class);
  private static final int CLOSE_WAIT_MS = 2000;
  private static final int CLOSE_POLL_MS = 10;

  private final RealLoop loop;
  private final MqttGroundLink link;
  private final GroundForwarder forwarder;

  /** Starts at once. With keys it uses TLS, and logs in as the controller. */
  public GroundPublisher(FolderInbox inbox, URI broker, String beam, @Nullable KeyRing ring) {
    WarningLog faults = new WarningLog(LOG::error);
    loop =
        new RealLoop(
            "evenpass-ground", fault -> faults.warnWithTrace("a fault in forwarding", fault));
    link = new MqttGroundLink(broker, ring, loop);
    String run = Long.toHexString(new SecureRandom().nextLong());
    forwarder =
        new GroundForwarder(new Topics(beam), run, inbox, new HeldFolder(inbox), link, loop);
    inbox.onStored(() -> loop.execute(forwarder::advanceSoon));
    loop.execute(forwarder::start);
  }

  @Override
  public Backlog backlog() {
    return forwarder.backlog();
  }

  /** Waits a little for what is in flight, which the next start would publish again. */
  @Override
  public void close() {
    CountDownLatch settled = new CountDownLatch(1);
    loop.execute(() -> settle(settled));
    try (link;
        loop) {
      if (!settled.await(CLOSE_WAIT_MS, TimeUnit.MILLISECONDS)) {
        LOG.warn("the broker is still taking messages, and will be given them again");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void settle(CountDownLatch settled) {
    if (forwarder.stop()) {
      settled.countDown();
    } else {
      loop.after(CLOSE_POLL_MS, () -> settle(settled));
    }
  }
}
