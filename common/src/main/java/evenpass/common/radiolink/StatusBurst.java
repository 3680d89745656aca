package evenpass.common.radiolink;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.fields.Range;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;

/**
 * The bytes of a burst on the radio link, granted or open: its sender's status, and then pieces of
 * its messages. Only an agent that is ready sends, and a burst's slot is its time, so neither is on
 * the air.
 *
 * @param status as it is after this burst
 * @param powerDbm what it is sent with, to a tenth of a decibel
 * @param messages in {@link BurstFormat} with no check of their own, or none
 */
public record StatusBurst(ExtendedStatus status, double powerDbm, byte[] messages) {
  /** What the controller allows for a status and its check. Few are longer. */
  public static final int STATUS_BYTES = 42;

  /** The smallest burst in an open slot holds a status, and a message of 20 bytes. */
  public static final int LEAST_OPEN_BYTES = 72;

  /** What a burst spends on the framing of one piece of a message. */
  private static final int QUEUE_OVERHEAD_BITS =
      Byte.SIZE
          * (new BurstFormat(0, BurstCheck.NONE).headerBytes() + BurstFormat.FRAGMENT_HEADER_BYTES);

  public byte[] write(TerminalIdentity sender, int satellite, long run, long slotStartMs) {
    TerminalStatus plain = status.status();
    QueueStatus queue = status.queue();
    Double limitDbm = plain.maxPowerDbm();
    boolean hasCounts = plain.limitedBursts() + plain.lateGrants() + plain.droppedGrants() > 0;
    int first =
        PacketKind.BURST.withFlags(
            status.sleep() != Sleep.NEVER,
            status.sleep() == Sleep.ASKS,
            limitDbm != null,
            hasCounts,
            queue != null);
    PacketWriter out =
        new PacketWriter()
            .fixed(1, first)
            .fixed(4, sender.address())
            .fixed(2, plain.session())
            .unsigned((plain.intervalMs() + 999) / 1000)
            .signed(Math.round(powerDbm * 10))
            .optional(plain.backlogBits())
            .optional(status.airtimeLeftMs());
    if (limitDbm != null) {
      out.decibels(limitDbm);
    }
    if (hasCounts) {
      out.unsigned(plain.limitedBursts())
          .unsigned(plain.lateGrants())
          .unsigned(plain.droppedGrants());
    }
    if (queue != null) {
      out.unsigned(queue.id())
          .unsigned(queue.lowestNumber())
          .unsigned(queue.urgentBits())
          .optional(queue.expiresInS());
    }
    return sender.seal(out.bytes(messages), satellite, run, slotStartMs);
  }

  /** Reads a burst that must be this terminal's, for this satellite, run and slot. */
  public static StatusBurst read(
      byte[] burst, TerminalIdentity sender, int satellite, long run, long slotStartMs)
      throws MalformedMessageException {
    return PacketReader.read(
        burst,
        PacketKind.BURST,
        in -> {
          StatusBurst read = readFields(in);
          sender.verify(in, burst, satellite, run, slotStartMs);
          return read;
        });
  }

  /** Reads a burst as anyone can, who then doesn't know whether it is true. */
  public static StatusBurst readUnchecked(byte[] burst) throws MalformedMessageException {
    return PacketReader.read(burst, PacketKind.BURST, StatusBurst::readFields);
  }

  private static StatusBurst readFields(PacketReader in) {
    in.fixed(4);
    int session = (int) in.fixed(2);
    int intervalMs = (int) Math.min(Integer.MAX_VALUE, 1000L * in.unsignedInt());
    double powerDbm = (double) in.signed() / 10;
    Range.checkPower("the power", powerDbm);
    Long backlogBits = in.optional();
    Long airtimeLeftMs = in.optional();
    TerminalStatus status =
        new TerminalStatus(
            session,
            0,
            intervalMs,
            TerminalStatus.State.READY,
            in.flag(2) ? Double.valueOf(in.decibels()) : null,
            backlogBits,
            in.flag(3) ? in.unsigned() : 0,
            in.flag(3) ? in.unsigned() : 0,
            in.flag(3) ? in.unsigned() : 0);
    QueueStatus queue =
        in.flag(4)
            ? new QueueStatus(
                in.unsigned(),
                in.unsigned(),
                QUEUE_OVERHEAD_BITS,
                in.unsigned(),
                in.optional(),
                false)
            : null;
    Sleep sleep = in.flag(1) ? Sleep.ASKS : in.flag(0) ? Sleep.SLEEPS : Sleep.NEVER;
    return new StatusBurst(
        new ExtendedStatus(status, queue, sleep, false, airtimeLeftMs), powerDbm, in.bytes());
  }
}
