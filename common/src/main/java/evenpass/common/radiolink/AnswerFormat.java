package evenpass.common.radiolink;

import evenpass.common.fields.Range;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.Reply;
import evenpass.common.radiolink.Answer.StatusReply;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Receipt;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes and reads the answers of one satellite to one terminal.
 *
 * @param run as in the beacons. The check covers it, so a terminal takes no grant whose slot is by
 *     another clock than its last beacon's.
 */
@SuppressWarnings("EnumOrdinal") // The order of the constants is their code on the air.
public record AnswerFormat(TerminalIdentity terminal, int satellite, long run, int slotMs) {
  /**
   * Writes an answer.
   *
   * @param queueId that of the receipt, which the check covers so that it can't be used for another
   */
  public byte[] write(Answer answer, long queueId) {
    StatusReply reply = answer.reply();
    Receipt receipt = answer.receipt();
    long sentSlot = answer.sentMs() / slotMs;
    List<Appointment> appointments = reply == null ? List.of() : reply.appointments();
    boolean namesSatellites = appointments.stream().anyMatch(each -> each.satellite() != 0);
    int first =
        PacketKind.ANSWER.withFlags(
            reply != null,
            !appointments.isEmpty(),
            namesSatellites,
            receipt != null,
            !answer.grants().isEmpty());
    PacketWriter out =
        new PacketWriter()
            .fixed(1, first)
            .fixed(4, terminal.address())
            .fixed(2, answer.session())
            .fixed(2, answer.sentMs());
    if (reply != null) {
      out.fixed(1, reply.verdict().ordinal() << 4 | reply.obstacle().ordinal());
    }
    if (!appointments.isEmpty()) {
      writeAppointments(out, appointments, answer.sentMs() / 1000, namesSatellites);
    }
    if (receipt != null) {
      out.optional(
              receipt.throughSlot() == 0 ? null : Math.max(0, sentSlot - receipt.throughSlot()))
          .list(receipt.stored(), range -> out.unsigned(range.first()).unsigned(range.count()))
          .list(
              receipt.parts(),
              part -> out.unsigned(part.number()).unsigned(part.offset()).unsigned(part.length()));
    }
    if (!answer.grants().isEmpty()) {
      out.list(
          answer.grants(),
          grant ->
              out.unsigned(grant.slot() - sentSlot)
                  .decibels(grant.capDbm())
                  .unsigned(grant.payloadBits())
                  .unsigned(grant.mode()));
    }
    return terminal.seal(out, satellite, run, answer.sentMs(), receipt == null ? 0 : queueId);
  }

  /**
   * Reads an answer. Only the last 16 bits of its time are sent, so one that is replayed much later
   * fails its check.
   *
   * @param nowMs the controller's time, as well as the terminal knows it
   */
  public Answer read(byte[] packet, long nowMs, long queueId) throws MalformedMessageException {
    return PacketReader.read(
        packet,
        PacketKind.ANSWER,
        in -> {
          in.fixed(4);
          int session = (int) in.fixed(2);
          long sentMs = nowMs + (short) (in.fixed(2) - nowMs);
          long sentSlot = sentMs / slotMs;
          StatusReply reply = in.flag(0) ? readReply(in, sentMs / 1000) : null;
          Receipt receipt = in.flag(3) ? readReceipt(in, sentSlot) : null;
          List<Grant> grants = in.flag(4) ? in.list(() -> readGrant(in, sentSlot)) : List.of();
          Range.check("the number of grants", grants.size(), 0, GrantMessage.MAX_GRANTS);
          terminal.verify(in, packet, satellite, run, sentMs, receipt == null ? 0 : queueId);
          return new Answer(session, sentMs, reply, receipt, grants);
        });
  }

  /** Each time and carrier is written as the difference from the one before. */
  private static void writeAppointments(
      PacketWriter out, List<Appointment> all, long sentS, boolean namesSatellites) {
    out.unsigned(all.size());
    Appointment last = new Appointment(sentS, sentS, sentS);
    for (Appointment next : all) {
      out.signed(next.fromS() - last.untilS())
          .unsigned(next.wakeS() - next.fromS())
          .unsigned(next.untilS() - next.wakeS());
      if (namesSatellites) {
        out.signed((long) next.satellite() - last.satellite())
            .signed(next.carrierHz() - last.carrierHz());
      }
      last = next;
    }
  }

  private static List<Appointment> readAppointments(PacketReader in, long sentS) {
    List<Appointment> all = new ArrayList<>();
    Appointment last = new Appointment(sentS, sentS, sentS);
    for (int count = in.unsignedInt(); all.size() < count; all.add(last)) {
      long fromS = last.untilS() + in.signed();
      long wakeS = fromS + in.unsigned();
      long untilS = wakeS + in.unsigned();
      int satellite = in.flag(2) ? (int) (last.satellite() + in.signed()) : 0;
      last =
          new Appointment(
              fromS, wakeS, untilS, satellite, in.flag(2) ? last.carrierHz() + in.signed() : 0);
    }
    return all;
  }

  /** An obstacle that a later release has added counts as none. */
  private static StatusReply readReply(PacketReader in, long sentS) {
    int codes = (int) in.fixed(1);
    Range.check("the verdict", codes >> 4, 0, Reply.Verdict.values().length - 1);
    return new StatusReply(
        Reply.Verdict.values()[codes >> 4],
        (codes & 0xf) < Obstacle.values().length ? Obstacle.values()[codes & 0xf] : Obstacle.NONE,
        in.flag(1) ? readAppointments(in, sentS) : List.of());
  }

  private static Receipt readReceipt(PacketReader in, long sentSlot) {
    Long slotsAgo = in.optional();
    return new Receipt(
        slotsAgo == null ? 0 : sentSlot - slotsAgo,
        in.list(() -> new Receipt.NumberRange(in.unsigned(), in.unsigned())),
        in.list(() -> new Receipt.Part(in.unsigned(), in.unsignedInt(), in.unsignedInt())));
  }

  private static Grant readGrant(PacketReader in, long sentSlot) {
    return new Grant(
        sentSlot + in.unsignedInt(), in.decibels(), in.unsigned(), 1, in.unsignedInt(), 0, 0);
  }
}
