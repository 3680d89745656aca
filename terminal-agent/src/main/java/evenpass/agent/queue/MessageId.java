package evenpass.agent.queue;

/**
 * The permanent name of a message. Each start of the agent draws a queue id for the messages that
 * it adds, so a store that was restored from a copy can't give a new message an old one's id.
 */
public record MessageId(long queueId, long number) {
  public MessageId plus(int count) {
    return new MessageId(queueId, number + count);
  }

  /** Spells it as the {@code id} in {@code messages.jsonl} is spelled. */
  @Override
  public String toString() {
    return Long.toHexString(queueId) + "-" + number;
  }
}
