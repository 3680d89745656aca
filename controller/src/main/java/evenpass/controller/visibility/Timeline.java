package evenpass.controller.visibility;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The contacts and gaps of a run that has an end. A slot beyond the end wraps to the start. */
public final class Timeline implements Contacts {
  private final List<Segment> segments = new ArrayList<>();
  private final List<Segment> contacts;
  private final List<Overpass> overpasses;
  private final @Nullable ViewForecast orbitViews;
  private final long[] firstSlots;
  private final long slots;
  private final long contactSlots;

  /** Lays passes and gaps end to end. */
  public Timeline(List<Pass> passesAndGaps) {
    this(passesAndGaps, List.of(), null);
  }

  /** The views are null unless the slots are a stretch of an orbit's real time. */
  Timeline(List<Pass> passesAndGaps, List<Overpass> overpasses, @Nullable ViewForecast orbitViews) {
    this.orbitViews = orbitViews;
    this.overpasses = List.copyOf(overpasses);
    Segment last = new Segment(0, new Gap(0), 0);
    for (Pass pass : passesAndGaps) {
      last = last.followedBy(pass);
      segments.add(last);
    }
    firstSlots = segments.stream().mapToLong(Segment::firstSlot).toArray();
    contacts = segments.stream().filter(segment -> !segment.isGap()).toList();
    slots = last.endSlot();
    contactSlots = contacts.stream().mapToLong(contact -> contact.pass().slots()).sum();
  }

  /** Returns the contacts and the gaps, in their order. */
  public List<Segment> segments() {
    return Collections.unmodifiableList(segments);
  }

  public List<Segment> contacts() {
    return contacts;
  }

  /** Returns the first contact, or the first gap if there is none. */
  public Segment firstContact() {
    return (contacts.isEmpty() ? segments : contacts).get(0);
  }

  /** Returns the forecast of each contact. */
  public List<Pass> passes() {
    return contacts.stream().map(Segment::pass).toList();
  }

  /** Returns the satellite and the time of each contact, or nothing if there is no orbit. */
  public List<Overpass> overpasses() {
    return overpasses;
  }

  /** Returns the length of the run, gaps included. */
  public long slots() {
    return slots;
  }

  public long contactSlots() {
    return contactSlots;
  }

  /** Returns contacts that go through this timeline over and over. */
  public Contacts repeating() {
    return new Contacts() {
      @Override
      public Segment at(long slot) {
        return Timeline.this.at(slot);
      }

      @Override
      public ViewForecast views(int slotMs) {
        return new SlotViews(Timeline.this, slotMs);
      }
    };
  }

  @Override
  public ViewForecast views(int slotMs) {
    return orbitViews == null ? new SlotViews(this, slotMs) : orbitViews;
  }

  @Override
  public long endSlot() {
    return slots;
  }

  @Override
  public Segment at(long slot) {
    long round = Math.floorDiv(slot, slots);
    int found = Arrays.binarySearch(firstSlots, slot - round * slots);
    Segment first = segments.get(found >= 0 ? found : -found - 2);
    long before = round * contactSlots + first.contactSlotsBefore();
    return round == 0
        ? first
        : new Segment(round * slots + first.firstSlot(), first.pass(), before);
  }

  /** Returns the SNR at full power as a ratio, or 0 if out of view. */
  public double snr(long slot, int terminal) {
    Segment segment = at(slot);
    return segment.pass().snr(segment.local(slot), terminal);
  }
}
