package evenpass.simulator.endtoend.links;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import evenpass.agent.link.ControllerLink;
import evenpass.common.message.Codec;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.WireCodec;
import evenpass.controller.link.FleetLink;
import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Stands in for the agent behind a link, and keeps what arrives. */
final class Probe implements AutoCloseable {
  static final int SESSION = 7;
  static final byte[] HELLO = AcceptingHandler.statusOf(SESSION, TerminalStatus.State.READY);

  private final ControllerLink link;
  private final BlockingQueue<byte[]> replies = new LinkedBlockingQueue<>();
  private final BlockingQueue<byte[]> grants = new LinkedBlockingQueue<>();

  Probe(ControllerLink link) throws IOException {
    this.link = link;
    link.open(new ControllerLink.Listener(grants::add, replies::add, () -> {}));
  }

  void send(byte[] status) {
    link.send(status);
  }

  /** Says hello until there is a reply, as an agent does. */
  Reply greet() throws Exception {
    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> {
              send(HELLO);
              return !replies.isEmpty();
            });
    return nextReply();
  }

  /** Says hello, and has a grant for slot 0 published until one arrives. */
  void join(FleetLink controller, String terminal) throws Exception {
    greet();
    int before = grants.size();
    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> {
              controller.publish(AcceptingHandler.grant(terminal, 0));
              return grants.size() > before;
            });
  }

  /** Sends a status until it is answered. A link drops one that follows the last too closely. */
  void ask() throws InterruptedException {
    for (int tries = 0; tries < 100; tries++) {
      send(HELLO);
      if (replies.poll(500, TimeUnit.MILLISECONDS) != null) {
        return;
      }
    }
    throw new AssertionError("no reply arrived");
  }

  /** Waits for the answer to the request with which CoAP observes the grants. */
  void awaitObservation() throws InterruptedException {
    next(grants);
  }

  Reply nextReply() throws Exception {
    return Codec.decodeReply(next(replies));
  }

  /** Returns the next message of grants, passing over those that joining left behind. */
  ExtendedGrants nextGrants() throws Exception {
    while (true) {
      ExtendedGrants message = WireCodec.decodeGrants(next(grants));
      if (message.message().grants().stream().anyMatch(grant -> grant.slot() > 0)) {
        return message;
      }
    }
  }

  @Override
  public void close() {
    link.close();
  }

  private static byte[] next(BlockingQueue<byte[]> queue) throws InterruptedException {
    return requireNonNull(
        queue.poll(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS), "nothing arrived");
  }
}
