package evenpass.controller.recording;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.common.geometry.Place;
import evenpass.controller.dispatch.OpenBurst;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.FlightObserver;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes one file of a flight record, which can be read without the others. docs/record.md has the
 * format.
 */
public final class RecordWriter implements Closeable {
  public static final String FORMAT = "evenpass-flight-record";

  /** That of the radio link's files, since a reader of version 1 would miss their open slots. */
  public static final int VERSION = 2;

  private static final int VERSION_OVER_IP = 1;

  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator("");
  private static final int TRACK_POINTS = 40;

  /** In a gap, this is how often the file notes that the controller still runs. */
  private static final int GAP_MARK_MS = 60_000;

  private static final int SYNC_MS = 10_000;

  private final Path path;
  private final FileOutputStream file;
  private final JsonGenerator json;
  private final Scenario scenario;
  private final Map<String, Integer> indices;
  private final long headerBytes;
  private Contacts.@Nullable Segment contact;
  private boolean hasUnmarkedLines;

  // These count slots as the wire does, from 1970.
  private long endSlot;
  private long markedSlot;
  private long syncedSlot;

  /** Begins a file for the roster of this frame, which is still to be added. */
  RecordWriter(Path path, FlightObserver.Frame first, boolean hasReceiver) throws IOException {
    this.path = path;
    scenario = first.scenario();
    indices = scenario.indices();
    endSlot = first.firstWireSlot() + first.firstSlot();
    markedSlot = endSlot;
    syncedSlot = endSlot;
    file = new FileOutputStream(path.toFile());
    try {
      json = JSON.createGenerator(new GZIPOutputStream(file, /* syncFlush= */ true));
      writeHeader(hasReceiver);
      json.flush();
      headerBytes = bytes();
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /**
   * Tells whether a frame can follow in this file, which has one roster and whose slots only rise.
   */
  @SuppressWarnings("ReferenceEquality") // A scenario is replaced as a whole, and may be large.
  boolean canAppend(FlightObserver.Frame frame, long maxBytes) {
    return frame.scenario() == scenario
        && frame.firstWireSlot() + frame.firstSlot() >= endSlot
        && bytes() >= headerBytes // It has no size once someone has moved or deleted it.
        && bytes() - headerBytes < maxBytes;
  }

  long bytes() {
    return path.toFile().length();
  }

  void add(FlightObserver.Frame frame) throws IOException {
    for (Contacts.Segment segment : frame.segments()) {
      if (!segment.isGap()) {
        if (!segment.equals(contact)) {
          writeContact(segment, frame.firstWireSlot());
        }
        hasUnmarkedLines = true;
      }
    }
    for (SlotPlan plan : frame.plans()) {
      writeGrants(plan);
    }
    endSlot = frame.firstWireSlot() + frame.endSlot();
  }

  void add(Outcome outcome) throws IOException {
    Integer terminal = indices.get(outcome.terminal());
    if (terminal != null) {
      json.writeStartObject();
      json.writeNumberField("outcome", outcome.slot());
      json.writeNumberField("terminal", terminal);
      json.writeBooleanField("decoded", outcome.decoded());
      if (outcome.snrDb().isPresent()) {
        json.writeNumberField("snr_db", thousandths(outcome.snrDb().getAsDouble()));
      }
      endLine();
    }
  }

  void add(OpenBurst burst) throws IOException {
    Integer terminal = indices.get(burst.terminal());
    if (terminal != null) {
      json.writeStartObject();
      json.writeNumberField("open", burst.slot());
      json.writeNumberField("terminal", terminal);
      json.writeNumberField("power_dbm", burst.powerDbm());
      json.writeNumberField("payload_bits", burst.bits());
      json.writeNumberField("snr_db", thousandths(burst.snrDb()));
      endLine();
    }
  }

  /** Notes that so many frames and outcomes are missing before this point. */
  void addDropped(long count) throws IOException {
    json.writeStartObject();
    json.writeNumberField("dropped", count);
    endLine();
  }

  /**
   * Hands what has been added to the system, where it outlasts the process. Now and then it also
   * waits for the disk.
   */
  void flush() throws IOException {
    int slotMs = scenario.timing().slotMs();
    if (hasUnmarkedLines || (endSlot - markedSlot) * slotMs >= GAP_MARK_MS) {
      writeEndSlot();
      json.flush();
      if ((endSlot - syncedSlot) * slotMs >= SYNC_MS) {
        syncedSlot = endSlot;
        file.getFD().sync();
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (file;
        json) {
      writeEndSlot();
      json.flush();
      file.getFD().sync();
    }
  }

  private void writeEndSlot() throws IOException {
    json.writeStartObject();
    json.writeNumberField("end_slot", endSlot);
    endLine();
    markedSlot = endSlot;
    hasUnmarkedLines = false;
  }

  private void writeHeader(boolean hasReceiver) throws IOException {
    json.writeStartObject();
    json.writeStringField("format", FORMAT);
    json.writeNumberField("version", scenario.usesRadioLink() ? VERSION : VERSION_OVER_IP);
    json.writeNumberField("first_slot", endSlot);
    json.writeStringField("scenario", scenario.name());
    json.writeStringField("beam", scenario.beam());
    json.writeStringField("satellite", scenario.satellite().map(Satellite::name).orElse(""));
    json.writeNumberField(
        "satellite_number", scenario.satellite().map(Satellite::number).orElse(0));
    json.writeNumberField(
        "carrier_hz", scenario.member().map(ConstellationMember::carrierHz).orElse(0L));
    json.writeStringField("scheduler", scenario.run().scheduler());
    json.writeNumberField("n_sic", scenario.run().nSic());
    json.writeNumberField("seed", scenario.run().seed());
    json.writeNumberField("slot_ms", scenario.timing().slotMs());
    json.writeNumberField("guard_us", scenario.timing().guardUs());
    json.writeNumberField("bandwidth_hz", scenario.bandwidthHz());
    json.writeBooleanField("has_receiver", hasReceiver);
    if (scenario.usesRadioLink()) {
      json.writeNumberField("downlink_bps", scenario.consumption().controlRates().downlinkBps());
      json.writeNumberField("status_bits", scenario.statusBits());
    }
    json.writeArrayFieldStart("terminals");
    for (Terminal terminal : scenario.terminals()) {
      writeTerminal(terminal);
    }
    json.writeEndArray();
    endLine();
  }

  private void writeTerminal(Terminal terminal) throws IOException {
    json.writeStartObject();
    json.writeStringField("id", terminal.id());
    Place place = terminal.place();
    if (place != null) {
      json.writeNumberField("lat", (float) place.latDeg());
      json.writeNumberField("lon", (float) place.lonDeg());
    }
    json.writeNumberField("max_power_dbm", terminal.maxPowerDbm());
    json.writeNumberField("weight", terminal.weight());
    if (Double.isFinite(terminal.demandBps())) {
      json.writeNumberField("demand_bps", terminal.demandBps());
    }
    json.writeEndObject();
  }

  private void writeContact(Contacts.Segment segment, long firstWireSlot) throws IOException {
    Pass pass = segment.pass();
    json.writeStartObject();
    json.writeNumberField("contact", firstWireSlot + segment.firstSlot());
    if (contact == null || !contact.pass().equals(pass)) {
      json.writeNumberField("slots", pass.slots());
      json.writeArrayFieldStart("track");
      for (Place place : pass.track(TRACK_POINTS)) {
        json.writeArray(
            new double[] {thousandths(place.lonDeg()), thousandths(place.latDeg())}, 0, 2);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("views");
      for (int terminal = 0; terminal < indices.size(); terminal++) {
        int[] edges = pass.viewIntervals(terminal).edges();
        json.writeArray(edges, 0, edges.length);
      }
      json.writeEndArray();
    }
    endLine();
    contact = segment;
  }

  private void writeGrants(SlotPlan plan) throws IOException {
    json.writeStartObject();
    json.writeNumberField("grants", plan.slot());
    json.writeArrayFieldStart("bursts");
    for (SlotPlan.Entry burst : plan.bursts()) {
      json.writeStartArray();
      json.writeNumber(requireNonNull(indices.get(burst.terminal())));
      json.writeNumber(thousandths(burst.snrDb() + burst.backoffDb()));
      json.writeNumber(burst.backoffDb());
      json.writeNumber(burst.capDbm());
      json.writeNumber(burst.payloadBits());
      json.writeNumber(burst.mode());
      json.writeEndArray();
    }
    json.writeEndArray();
    endLine();
  }

  private void endLine() throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
    hasUnmarkedLines = true;
  }

  private static double thousandths(double value) {
    return Math.rint(value * 1000) / 1000;
  }
}
