package evenpass.controller.merge;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.message.MalformedMessageException;
import evenpass.controller.fleet.EnergyUse;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The bytes of a {@link LedgerPage}. docs/ledger.md has the layout. */
final class LedgerPageFormat {
  private static final int VERSION = 1;

  /** No count or time comes near this, and sums of them can't overflow. */
  private static final long MAX_NUMBER = 1L << 53;

  private static final double MAX_JOULES = 1e12;

  private LedgerPageFormat() {}

  static byte[] encode(LedgerPage page) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(VERSION);
    writeFixed(out, page.key().run());
    write(out, page.key().satellite(), page.key().number());
    write(out, page.sequence(), page.writtenMs(), page.ageMs(), page.counts().size());
    for (LedgerPage.Count count : page.counts()) {
      byte[] id = count.terminal().getBytes(UTF_8);
      write(out, id.length);
      out.writeBytes(id);
      write(out, count.totalBits(), count.recentBits());
      write(out, count.participationChanges(), count.current() ? 1 : 0, count.charges().size());
      for (EnergyUse.Charge charge : count.charges()) {
        write(out, charge.endMs());
        writeFixed(out, Double.doubleToLongBits(charge.joules()));
      }
    }
    return out.toByteArray();
  }

  static LedgerPage decode(byte[] bytes) throws MalformedMessageException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      int version = Byte.toUnsignedInt(in.get());
      if (version != VERSION) {
        throw new MalformedMessageException(
            "it has version " + version + ", and this release reads " + VERSION);
      }
      long run = in.getLong();
      int satellite = (int) read(in, Integer.MAX_VALUE);
      LedgerPage.Key key = new LedgerPage.Key(satellite, run, (int) read(in, Integer.MAX_VALUE));
      long sequence = read(in, MAX_NUMBER);
      long writtenMs = read(in, MAX_NUMBER);
      long ageMs = read(in, MAX_NUMBER);
      LedgerPage page = new LedgerPage(key, sequence, writtenMs, ageMs, readCounts(in));
      if (in.hasRemaining()) {
        throw new MalformedMessageException("it goes on after its last count");
      }
      return page;
    } catch (BufferUnderflowException e) {
      throw new MalformedMessageException("it is cut short");
    }
  }

  private static List<LedgerPage.Count> readCounts(ByteBuffer in) throws MalformedMessageException {
    List<LedgerPage.Count> counts = new ArrayList<>();
    for (long left = read(in, LedgerPage.MAX_COUNTS); left > 0; left--) {
      byte[] id = new byte[(int) read(in, in.capacity())];
      in.get(id);
      counts.add(
          new LedgerPage.Count(
              new String(id, UTF_8),
              read(in, MAX_NUMBER),
              read(in, MAX_NUMBER),
              read(in, MAX_NUMBER),
              read(in, 1) == 1,
              readCharges(in)));
    }
    return counts;
  }

  private static List<EnergyUse.Charge> readCharges(ByteBuffer in)
      throws MalformedMessageException {
    List<EnergyUse.Charge> charges = new ArrayList<>();
    for (long left = read(in, LedgerPage.MAX_CHARGES); left > 0; left--) {
      EnergyUse.Charge charge = new EnergyUse.Charge(read(in, MAX_NUMBER), in.getDouble());
      if (!(charge.joules() >= 0 && charge.joules() <= MAX_JOULES)) {
        throw new MalformedMessageException("it has an energy of " + charge.joules() + " J");
      }
      charges.add(charge);
    }
    return charges;
  }

  private static void writeFixed(ByteArrayOutputStream out, long number) {
    out.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
  }

  /** Writes each number as unsigned LEB128. */
  private static void write(ByteArrayOutputStream out, long... numbers) {
    for (long number : numbers) {
      long rest = number;
      for (; rest >>> 7 != 0; rest >>>= 7) {
        out.write((int) rest | 0x80);
      }
      out.write((int) rest);
    }
  }

  private static long read(ByteBuffer in, long most) throws MalformedMessageException {
    long number = 0;
    for (int shift = 0; shift < 56 && number <= most; shift += 7) {
      byte next = in.get();
      number |= (next & 0x7fL) << shift;
      if (next >= 0 && number <= most) {
        return number;
      }
    }
    throw new MalformedMessageException("it has a number above " + most);
  }
}
