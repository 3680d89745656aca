package evenpass.common.burst;

/**
 * Consecutive bytes of one message.
 *
 * @param number the message's number in its terminal's queue
 * @param offset where in the message the bytes begin
 * @param isLast whether the message ends with them
 */
public record Fragment(long number, int offset, byte[] data, boolean isLast) {
  /** Returns the offset after its last byte. */
  public int end() {
    return offset + data.length;
  }
}
