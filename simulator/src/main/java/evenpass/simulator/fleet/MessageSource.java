package evenpass.simulator.fleet;

import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.common.time.Loop;
import evenpass.simulator.field.MessageSchedule;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * One terminal's application, which puts its messages into the agent's queue. The queue outlasts
 * the agent, as a disk does. While it is full the messages wait, as files do in the outbox. So a
 * message's number in the queue is its index in the schedule.
 */
public final class MessageSource {
  private static final int RETRY_MS = 5000;

  private final MessageSchedule schedule;
  private final int terminal;
  private final Loop loop;
  private final MessageQueue queue;
  private int next;

  MessageSource(MessageSchedule schedule, int terminal, long queueId, Loop loop)
      throws IOException {
    this.schedule = schedule;
    this.terminal = terminal;
    this.loop = loop;
    queue = new MessageQueue(new MemoryStore(queueId), MessageQueue.DEFAULT_LIMIT_BYTES);
  }

  MessageQueue queue() {
    return queue;
  }

  /** Makes the messages that are due in a run that begins at this time, now and from now on. */
  void run(long beginMs) {
    while (next < schedule.count(terminal)) {
      long createdMs = beginMs + schedule.createdMs(terminal, next);
      long waitMs = createdMs - loop.wallMs();
      if (waitMs > 0 || !add(createdMs)) {
        loop.after(waitMs > 0 ? waitMs : RETRY_MS, () -> run(beginMs));
        return;
      }
      next++;
    }
  }

  private boolean add(long createdMs) {
    NewMessage message =
        new NewMessage(
            schedule.content(terminal, next),
            schedule.traffic().isUrgent(),
            schedule.traffic().expiryMs(createdMs));
    try {
      return queue.offer(message, loop.wallMs());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
