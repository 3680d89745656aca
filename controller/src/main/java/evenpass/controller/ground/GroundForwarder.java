package evenpass.controller.ground;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.common.time.Loop;
import evenpass.controller.ground.Transfer.State;
import evenpass.controller.inbox.GroundQueue;
import evenpass.controller.inbox.MessageKey;
import evenpass.controller.inbox.MessageReader.Backlog;
import evenpass.controller.inbox.WholeMessage;
import evenpass.controller.storage.DiskTask;
import java.io.IOException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes each of the inbox's messages once. From when it has first heard of a collector, it also
 * keeps each message until the collector has stored it. A message that can't pass is held apart,
 * and the others go on.
 *
 * <p>It runs on one loop, which may wait for the disk.
 */
public final class GroundForwarder implements GroundLink.Listener {
  /** What the collector publishes to tell the satellites that it exists, and that it is running. */
  public static final String ANNOUNCEMENT = "evenpass-collector 1\n";

  private static final Logger LOG = LoggerFactory.getLogger(GroundForwarder.class);
  private static final int DISK_RETRY_MS = 1000;
  private static final int SILENCE_MS = 60_000;

  private final Topics topics;
  private final String run;
  private final GroundQueue stored;
  private final GroundLink link;
  private final Loop loop;
  private final WarningLog warnings;
  private final SendQueue queue;
  private final CollectorCheck check;
  private final BrokerLimit limit;
  private final HeldMessages held;
  private final ReaderWindow toBroker;
  private final ReaderWindow toCollector;
  private boolean isAdvancePlanned;
  private boolean wasUnreachable;
  private volatile Backlog backlog;

  /**
   * Makes one that has not started.
   *
   * @param run differs from that of every other start of any controller, and addresses the answers
   */
  public GroundForwarder(
      Topics topics,
      String run,
      GroundQueue stored,
      HeldStore heldStore,
      GroundLink link,
      Loop loop) {
    this.topics = topics;
    this.run = run;
    this.stored = stored;
    this.link = link;
    this.loop = loop;
    warnings = new WarningLog(LOG::warn, loop::steadyMs);
    limit = new BrokerLimit(topics, warnings);
    queue = new SendQueue(link, loop, limit, stored::hasCollector);
    check = new CollectorCheck(topics, run, queue, loop, warnings);
    held = new HeldMessages(heldStore, limit, loop, this::advanceSoon);
    toBroker = new ReaderWindow(stored, GroundQueue.GROUND, this::advanceSoon);
    toCollector = new ReaderWindow(stored, GroundQueue.COLLECTOR, this::advanceSoon);
    backlog = countBacklog();
  }

  public void start() {
    link.open(List.of(topics.collector(), topics.answer(run)), this);
    advanceSoon();
    watchCollector();
  }

  /** Looks for new messages and outcomes, once the tasks that are due have run. */
  public void advanceSoon() {
    advanceAfter(0);
  }

  /** Any thread may call this. */
  public Backlog backlog() {
    return backlog;
  }

  /** Sends nothing more, and returns whether all that was sent has an outcome. */
  public boolean stop() {
    queue.stop();
    advance();
    return !queue.isBusy();
  }

  @Override
  public void onConnected() {
    if (wasUnreachable) {
      wasUnreachable = false;
      limit.forgetPassed();
      held.retrySoon();
    }
    queue.onConnected();
  }

  @Override
  public void onDisconnected() {
    queue.onDisconnected();
  }

  @Override
  public void onUnreachable() {
    wasUnreachable = true;
    queue.onUnreachable();
  }

  @Override
  public void onMessage(String topic, byte[] payload) {
    try {
      if (topic.equals(topics.collector())) {
        takeAnnouncement(new String(payload, UTF_8));
      } else if (topic.equals(topics.answer(run))) {
        check.onAnswer(CollectorAnswer.parse(payload));
      } else {
        takeEcho(payload);
      }
    } catch (IOException e) {
      warnings.warn("can't take what the ground's broker has sent", e);
    }
    advanceSoon();
  }

  /** An empty announcement is how an operator says that there is no collector any more. */
  private void takeAnnouncement(String text) throws IOException {
    if (text.startsWith(ANNOUNCEMENT)) {
      if (!stored.hasCollector()) {
        stored.setHasCollector(true);
        LOG.info("there is a collector, so messages are now kept until it has stored them");
      }
      check.onAnnouncement();
    } else if (text.isEmpty() && stored.hasCollector()) {
      LOG.warn(
          "the collector is withdrawn, so {} messages are no longer kept for it",
          stored.waiting(GroundQueue.COLLECTOR));
      toCollector.clear();
      check.clear();
      stored.setHasCollector(false);
    }
  }

  /** An echo that comes after its message was given up still shows that it has passed. */
  private void takeEcho(byte[] payload) throws IOException {
    queue.onEcho(payload);
    limit.notePassed(payload.length);
    MessageKey key = WholeMessage.parse(payload).key();
    if (held.contains(key) && !stored.hasCollector()) {
      held.delete(key);
      held.retrySoon();
    }
  }

  private void advanceAfter(long delayMs) {
    if (!isAdvancePlanned) {
      isAdvancePlanned = true;
      loop.after(
          delayMs,
          () -> {
            isAdvancePlanned = false;
            advance();
          });
    }
  }

  /** Each part goes on even if the disk has failed another, since that may free the disk. */
  private void advance() {
    attempt(() -> toBroker.confirm(this::holdIfFailed));
    attempt(() -> toBroker.fill(this::publish));
    attempt(() -> held.advance(this::retry));
    if (stored.hasCollector()) {
      attempt(() -> toCollector.confirm(this::takeCollectorOutcome));
      attempt(() -> toCollector.fill(this::askCollector));
    }
    backlog = countBacklog();
  }

  private Backlog countBacklog() {
    long waiting =
        stored.waiting(stored.hasCollector() ? GroundQueue.COLLECTOR : GroundQueue.GROUND);
    return new Backlog(waiting + held.count(), held.count());
  }

  private void publish(Transfer transfer) {
    queue.addUnlessTooLong(topicOf(transfer), transfer.payload(), transfer::end);
  }

  private String topicOf(Transfer transfer) {
    return topics.messages(transfer.message().queue().terminal());
  }

  /** A held message has left the inbox's queue, so it is taken through both steps here. */
  private void retry(Transfer transfer) {
    queue.add(
        topicOf(transfer),
        transfer.payload(),
        outcome -> {
          if (outcome == State.PASSED && stored.hasCollector()) {
            check.add(transfer);
          } else {
            transfer.end(outcome);
          }
        });
  }

  private void askCollector(Transfer transfer) {
    if (held.contains(transfer.message().key())) {
      transfer.end(State.SKIPPED);
    } else {
      check.add(transfer);
    }
  }

  private void takeCollectorOutcome(Transfer transfer) throws IOException {
    if (transfer.state() == State.PASSED) {
      limit.notePassed(transfer.payload().length);
    } else if (transfer.state() != State.SKIPPED) {
      holdIfFailed(transfer);
    }
  }

  private void holdIfFailed(Transfer transfer) throws IOException {
    if (transfer.state() != State.PASSED) {
      held.hold(transfer.message());
      advanceSoon();
      if (transfer.state() != State.SKIPPED) {
        limit.noteFailed(transfer);
      }
    }
  }

  private void watchCollector() {
    if (check.isOverdue(SILENCE_MS)) {
      warnings.warn(
          "messages wait in the inbox, since the collector doesn't answer",
          backlog.messages() + " so far; is 'evenpass collect' running, and has its disk room?");
    }
    loop.after(SILENCE_MS, this::watchCollector);
  }

  private void attempt(DiskTask task) {
    try {
      task.run();
    } catch (IOException e) {
      warnings.warn("messages wait for the ground, since the inbox's disk fails", e);
      advanceAfter(DISK_RETRY_MS);
    }
  }
}
