package evenpass.simulator.recording;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.audit.Audit;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.contact.Span;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.FlightDetails;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one or several satellites into one result. What can't be read is named in
 * it.
 */
public final class FlightRecords {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String NARROW = "; choose a part with --from and --until";

  private final @Nullable Instant from;
  private final @Nullable Instant until;
  private final List<Terminal> roster = new ArrayList<>();
  private final Map<String, Integer> indices = new HashMap<>();
  private final List<SatelliteRecord> satellites = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable RecordHeader latest;
  private boolean hasReceiver;
  private long downlinkBps;
  private long firstSlot = Long.MAX_VALUE;
  private long endSlot = Long.MIN_VALUE;

  private FlightRecords(@Nullable Instant from, @Nullable Instant until) {
    this.from = from;
    this.until = until;
  }

  /**
   * Reads the slots that begin from one time and before another, either of which may be null.
   *
   * @param paths folders of records, or single files
   */
  public static Result read(List<Path> paths, @Nullable Instant from, @Nullable Instant until)
      throws IOException {
    FlightRecords records = new FlightRecords(from, until);
    for (Path path : paths) {
      for (Path file : RecordFiles.at(path)) {
        records.add(file);
      }
    }
    return records.result();
  }

  private void add(Path file) throws IOException {
    RecordFileReader reader = null;
    long lines = 0;
    try (InputStream in = Files.newInputStream(file);
        JsonParser json = JSON.createParser(RecordFiles.unpacked(in))) {
      for (RecordLine line = RecordLine.next(json); line != null; line = RecordLine.next(json)) {
        if (reader == null) {
          reader = new RecordFileReader(RecordHeader.read(file, line), from, until);
        } else {
          reader.read(line);
        }
        lines++;
      }
    } catch (EOFException | JsonEOFException | NoSuchFileException e) {
      // The controller was killed, is still writing, or has just deleted its oldest file.
    } catch (ZipException
        | JsonProcessingException
        | CharConversionException
        | RecordLine.DamageException e) {
      warnings.add(
          lines == 0
              ? file + " is no flight record or is damaged, and is left out."
              : file + " is damaged after line " + lines + ", and the rest of it is left out.");
    } catch (IOException e) {
      throw new IOException("can't read " + file + ": " + Text.reason(e), e);
    }
    if (reader != null && !reader.isEmpty()) {
      merge(file, reader);
    }
  }

  private void merge(Path file, RecordFileReader reader) {
    RecordHeader header = reader.header();
    String conflict = latest == null ? null : header.conflictWith(latest);
    if (conflict != null) {
      throw new BadInputException(
          "%s has another %s than the files before it, and one report can't have both%s"
              .formatted(file, conflict, NARROW));
    }
    if (latest == null || header.firstSlot() >= latest.firstSlot()) {
      latest = header;
    }
    hasReceiver |= header.hasReceiver();
    downlinkBps = Math.max(downlinkBps, header.downlinkBps());
    reader.addTo(writerOf(header), header.terminals().stream().mapToInt(this::enrol).toArray());
    if (reader.firstSlot() < reader.endSlot()) {
      firstSlot = Math.min(firstSlot, reader.firstSlot());
      endSlot = Math.max(endSlot, reader.endSlot());
    }
    if (reader.dropped() > 0) {
      warnings.add(
          "%s lacks %s frames and outcomes, which its disk could not take."
              .formatted(file, reader.dropped()));
    }
    if (satellites.stream().mapToLong(SatelliteRecord::burstCount).sum() > Limits.BURSTS_IN_A_RUN) {
      throw new BadInputException(
          "the record has more than %s bursts, the most that a report holds%s"
              .formatted(Limits.BURSTS_IN_A_RUN, NARROW));
    }
  }

  private SatelliteRecord writerOf(RecordHeader file) {
    for (SatelliteRecord record : satellites) {
      if (record.isWriterOf(file)) {
        return record;
      }
    }
    SatelliteRecord record = new SatelliteRecord(file);
    satellites.add(record);
    return record;
  }

  /** The rates count a hole as time in which nothing was sent, so the reader must be told of it. */
  private void warnOfHoles(SatelliteRecord record, int slotMs) {
    List<Span> holes = record.holes();
    if (holes.isEmpty()) {
      return;
    }
    Span longest = Collections.max(holes, Comparator.comparingLong(Span::slots));
    String satellite = record.carrier().satellite();
    warnings.add(
        "The record%s lacks %s from %s%s. The controller was off then, or a file is missing or cut short."
            .formatted(
                satellite.isEmpty() ? "" : " of " + satellite,
                Words.time((double) longest.slots() * slotMs / 1000),
                Instant.ofEpochMilli(longest.fromSlot() * slotMs).truncatedTo(ChronoUnit.SECONDS),
                holes.size() == 1
                    ? ""
                    : ", and has " + Words.count(holes.size() - 1, "shorter hole")));
  }

  /**
   * Returns a terminal's place in the report's roster, which takes its settings from the last file
   * that has it.
   */
  private int enrol(Terminal terminal) {
    int index = indices.computeIfAbsent(terminal.id(), id -> roster.size());
    if (index == roster.size()) {
      roster.add(terminal);
    } else {
      roster.set(index, terminal);
    }
    return index;
  }

  private Result result() {
    if (latest == null || firstSlot >= endSlot) {
      String when = from == null && until == null ? "yet" : "between --from and --until";
      throw new BadInputException(
          warnings.isEmpty() ? "the record has no slot " + when : warnings.get(0));
    }
    Scenario scenario = latest.scenario(roster, downlinkBps);
    Instant start = Instant.ofEpochMilli(firstSlot * scenario.timing().slotMs());
    Instant end = Instant.ofEpochMilli(endSlot * scenario.timing().slotMs());
    if (endSlot - firstSlot > Integer.MAX_VALUE) {
      throw new BadInputException(
          "the record runs from %s to %s, which is too long for one report%s"
              .formatted(start, end, NARROW));
    }
    List<SatelliteRecord> records =
        satellites.stream()
            .sorted(Comparator.comparing(record -> record.carrier().satellite()))
            .toList();
    records.forEach(record -> warnOfHoles(record, scenario.timing().slotMs()));
    List<BurstRecord> bursts = new ArrayList<>();
    Set<BurstRecord> unreported = new HashSet<>();
    for (int i = 0; i < records.size(); i++) {
      bursts.addAll(
          records
              .get(i)
              .bursts(i, firstSlot, endSlot, hasReceiver ? unreported::add : burst -> {}));
    }
    FlownContacts contacts = RecordedContacts.of(records, scenario, firstSlot, endSlot);
    FlightDetails flight =
        new FlightDetails(start, end, firstSlot, hasReceiver, unreported, warnings);
    return Audit.of(Result.of(scenario, contacts, bursts, null, flight), List.of());
  }
}
