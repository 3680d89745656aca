package evenpass.common.radiolink;

/** What a packet is. The top three bits of its first byte say that, and the rest are flags. */
@SuppressWarnings("EnumOrdinal") // The order of the constants is their code on the air.
public enum PacketKind {
  /** It is damaged, or from a later release. */
  UNKNOWN,
  BEACON,
  ANSWER,
  BURST;

  private static final int FLAG_BITS = 5;

  public static PacketKind of(byte[] packet) {
    int code = packet.length == 0 ? 0 : Byte.toUnsignedInt(packet[0]) >> FLAG_BITS;
    return code < values().length ? values()[code] : UNKNOWN;
  }

  /** Returns a first byte with these flags, of which the first is the lowest bit. */
  int withFlags(boolean... flags) {
    int first = ordinal() << FLAG_BITS;
    for (int bit = 0; bit < flags.length; bit++) {
      first |= flags[bit] ? 1 << bit : 0;
    }
    return first;
  }
}
