package evenpass.simulator.recording;

import evenpass.common.geometry.Place;
import evenpass.controller.visibility.ViewIntervals;
import evenpass.simulator.recording.RecordLine.DamageException;
import evenpass.simulator.recording.SatelliteRecord.RecordedGrant;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the lines that follow a file's header, and keeps what is within a range of slots. */
final class RecordFileReader {
  private static final int NUMBERS_IN_A_BURST = 5;

  // In these four, a terminal is its place in the file's own roster.
  private record Contact(long firstSlot, RecordedPass pass) {}

  private record SlotGrants(long slot, double[][] bursts) {}

  private record BurstOutcome(long slot, int terminal, boolean decoded, double snrDb) {}

  private record OpenLine(
      long slot, int terminal, double powerDbm, long payloadBits, double snrDb) {}

  private final RecordHeader header;
  private final long fromSlot;
  private final long untilSlot;
  private final List<Contact> contacts = new ArrayList<>();
  private final List<SlotGrants> grants = new ArrayList<>();
  private final List<BurstOutcome> outcomes = new ArrayList<>();
  private final List<OpenLine> openBursts = new ArrayList<>();
  private long endSlot;
  private long dropped;

  RecordFileReader(RecordHeader header, @Nullable Instant from, @Nullable Instant until) {
    this.header = header;
    fromSlot = from == null ? Long.MIN_VALUE : header.firstSlotFrom(from);
    untilSlot = until == null ? Long.MAX_VALUE : header.firstSlotFrom(until);
    endSlot = header.firstSlot();
  }

  RecordHeader header() {
    return header;
  }

  /** A line of an unknown kind is ignored, so that later releases can add some. */
  void read(RecordLine line) throws DamageException {
    if (line.has("grants")) {
      readGrants(line.number("grants").longValue(), line.rows("bursts", NUMBERS_IN_A_BURST));
    } else if (line.has("outcome")) {
      long slot = line.number("outcome").longValue();
      if (isWanted(slot)) {
        int terminal = checked(line.number("terminal").intValue());
        boolean decoded = line.flag("decoded");
        outcomes.add(new BurstOutcome(slot, terminal, decoded, line.number("snr_db", Double.NaN)));
      }
    } else if (line.has("open")) {
      readOpenBurst(line);
    } else if (line.has("contact")) {
      long slot = line.number("contact").longValue();
      boolean repeats = !line.has("slots") && !contacts.isEmpty();
      RecordedPass pass = repeats ? contacts.get(contacts.size() - 1).pass() : pass(line);
      contacts.add(new Contact(slot, pass));
    } else if (line.has("end_slot")) {
      endSlot = Math.max(endSlot, line.number("end_slot").longValue());
    } else if (line.has("dropped")) {
      dropped += line.number("dropped").longValue();
    }
  }

  /** Returns the file's first slot within the range. */
  long firstSlot() {
    return Math.max(header.firstSlot(), fromSlot);
  }

  /** Returns the slot after the file's last within the range. */
  long endSlot() {
    return Math.min(endSlot, untilSlot);
  }

  /**
   * Tells whether it has nothing within the range. A burst's outcome may be in a later file than
   * its grant.
   */
  boolean isEmpty() {
    return firstSlot() >= endSlot() && outcomes.isEmpty() && openBursts.isEmpty();
  }

  /** Returns how many frames and outcomes the controller could not write. */
  long dropped() {
    return dropped;
  }

  /**
   * Hands over what was read. The indices give each of the file's terminals its place in the
   * report's roster.
   */
  void addTo(SatelliteRecord record, int[] indices) {
    record.addFile(header, firstSlot(), endSlot());
    Map<RecordedPass, RecordedPass> renumbered = new HashMap<>();
    for (Contact contact : contacts) {
      long from = Math.max(contact.firstSlot(), firstSlot());
      long until = Math.min(contact.firstSlot() + contact.pass().slots(), endSlot());
      if (from < until) {
        RecordedPass pass =
            renumbered.computeIfAbsent(contact.pass(), own -> own.renumbered(indices));
        record.addPart(new SatelliteRecord.FlownPart(contact.firstSlot(), pass, from, until));
      }
    }
    for (SlotGrants slot : grants) {
      for (int i = 0; i < slot.bursts().length; i++) {
        double[] burst = slot.bursts()[i];
        record.addGrant(
            slot.slot(),
            indices[(int) burst[0]],
            new RecordedGrant(
                i + 1, burst[1], burst[2], burst[3], (long) burst[4], header.statusBits()));
      }
    }
    for (OpenLine burst : openBursts) {
      double backoffDb =
          Math.max(0, header.terminals().get(burst.terminal()).maxPowerDbm() - burst.powerDbm());
      record.addOpenBurst(
          burst.slot(),
          indices[burst.terminal()],
          new SatelliteRecord.RecordedOpenBurst(
              backoffDb,
              burst.powerDbm(),
              burst.payloadBits(),
              header.statusBits(),
              burst.snrDb()));
    }
    for (BurstOutcome outcome : outcomes) {
      record.addOutcome(
          outcome.slot(), indices[outcome.terminal()], outcome.decoded(), outcome.snrDb());
    }
  }

  private void readGrants(long slot, double[][] bursts) throws DamageException {
    if (slot < header.firstSlot()) {
      throw new DamageException("a grant is from before the file began");
    }
    for (double[] burst : bursts) {
      checked((int) burst[0]);
    }
    endSlot = Math.max(endSlot, slot + 1);
    if (isWanted(slot)) {
      grants.add(new SlotGrants(slot, bursts));
    }
  }

  private void readOpenBurst(RecordLine line) throws DamageException {
    long slot = line.number("open").longValue();
    if (isWanted(slot)) {
      openBursts.add(
          new OpenLine(
              slot,
              checked(line.number("terminal").intValue()),
              line.number("power_dbm").doubleValue(),
              line.number("payload_bits").longValue(),
              line.number("snr_db").doubleValue()));
    }
  }

  private RecordedPass pass(RecordLine line) throws DamageException {
    double[][] views = line.rows("views", 0);
    Map<Integer, ViewIntervals> intervals = new HashMap<>();
    for (int terminal = 0; terminal < views.length; terminal++) {
      if (views[terminal].length % 2 != 0) {
        throw new DamageException("a terminal rises and never sets");
      }
      if (views[terminal].length > 0) {
        int[] edges = DoubleStream.of(views[terminal]).mapToInt(slot -> (int) slot).toArray();
        intervals.put(checked(terminal), ViewIntervals.of(edges));
      }
    }
    return new RecordedPass(
        line.number("slots").intValue(),
        intervals,
        Stream.of(line.rows("track", 2)).map(point -> new Place(point[1], point[0], 0)).toList());
  }

  private boolean isWanted(long slot) {
    return slot >= fromSlot && slot < untilSlot;
  }

  private int checked(int terminal) throws DamageException {
    if (terminal < 0 || terminal >= header.terminals().size()) {
      throw new DamageException("the roster has no terminal " + terminal);
    }
    return terminal;
  }
}
