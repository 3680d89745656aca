package evenpass.simulator.aloha;

/**
 * How messages of one length are put into packets. A packet has consecutive whole messages, or one
 * of the equal parts of a message that is too long for it.
 *
 * @param parts how many packets a message takes, before any erasure code
 */
record PacketFormat(int headerBytes, int partBytes, int messagesPerPacket, int parts) {
  /** The framing that a burst may take, and each message in it. They are Evenpass's limits. */
  private static final int BURST_HEADER_BYTES = 8;

  private static final int MESSAGE_HEADER_BYTES = 4;

  /** A pointer names another copy's slot in a window of up to 65,536 slots. */
  private static final int POINTER_BYTES = 2;

  /** Returns the format for bursts of this size. A packet holds a byte even if they are smaller. */
  static PacketFormat of(int messageBytes, int burstBytes, int pointers) {
    int headerBytes = BURST_HEADER_BYTES + pointers * POINTER_BYTES;
    int room = Math.max(MESSAGE_HEADER_BYTES + 1, burstBytes - headerBytes);
    int parts = divideUp(messageBytes, room - MESSAGE_HEADER_BYTES);
    return new PacketFormat(
        headerBytes,
        divideUp(messageBytes, parts),
        Math.max(1, room / (messageBytes + MESSAGE_HEADER_BYTES)),
        parts);
  }

  int packetBytes(int messages) {
    return headerBytes + messages * (MESSAGE_HEADER_BYTES + partBytes);
  }

  int fullestPacketBytes() {
    return packetBytes(messagesPerPacket);
  }

  private static int divideUp(int dividend, int divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
