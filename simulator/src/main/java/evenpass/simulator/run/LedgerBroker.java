package evenpass.simulator.run;

import static java.util.Objects.requireNonNull;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.time.Loop;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.runtime.ControllerRuntime;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.time.SatelliteLoop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Stands in for the broker through which a constellation's controllers merge their ledgers. Once in
 * each period it takes the changed pages of those that have a link, keeps the latest of each, and
 * hands each controller what it has not had yet.
 */
final class LedgerBroker {
  private static final long HEARTBEAT_MS = 600_000;

  private final RunContacts contacts;
  private final Map<Integer, ControllerRuntime> running;
  private final List<SatelliteLoop> satellites;
  private final SatelliteField field;
  private final Loop loop;
  private final long periodMs;

  /** The latest version of each page, by a number that rises with each page that is taken. */
  private final NavigableMap<Long, LedgerPage> pages = new TreeMap<>();

  private final Map<LedgerPage.Key, Long> numbers = new HashMap<>();

  /** By controller, the first number that it has not been handed. */
  private final long[] nextNumbers;

  /** What the controllers that are closed had not sent yet. */
  private final Map<Integer, List<LedgerPage>> lastPages = new HashMap<>();

  private long taken;
  private long nextHeartbeatMs;

  LedgerBroker(
      RunContacts contacts,
      Map<Integer, ControllerRuntime> running,
      List<SatelliteLoop> satellites,
      SatelliteField field,
      Loop loop) {
    this.contacts = contacts;
    this.running = running;
    this.satellites = satellites;
    this.field = field;
    this.loop = loop;
    periodMs = Math.round(field.mergeEveryS() * 1000);
    nextNumbers = new long[satellites.size()];
  }

  /**
   * Call it once the satellites know when the run begins. The first merge is with the first slot.
   */
  void start() {
    if (Double.isFinite(field.mergeEveryS())) {
      mergeAt(0);
    }
  }

  /** Gives a running controller the pages that it has not had yet. */
  void handOver(int index) {
    pages
        .tailMap(nextNumbers[index])
        .values()
        .forEach(requireNonNull(running.get(index)).core()::mergeLedger);
    nextNumbers[index] = taken;
  }

  /**
   * Holds the changed pages of a controller that is about to be closed, until its satellite next
   * merges.
   */
  void takeLastPages(int index, ControllerRuntime controller) {
    lastPages.put(index, controller.core().takeLedgerUpdate());
  }

  private void mergeAt(long runMs) {
    loop.after(
        runMs - satellites.get(0).runMs(),
        () -> {
          merge(runMs);
          mergeAt(runMs + periodMs);
        });
  }

  private void merge(long runMs) {
    int[] linked =
        IntStream.range(0, satellites.size()).filter(i -> field.merges(i, runMs)).toArray();
    boolean isHeartbeatDue = runMs >= nextHeartbeatMs;
    nextHeartbeatMs = isHeartbeatDue ? runMs + HEARTBEAT_MS : nextHeartbeatMs;
    for (int i : linked) {
      ControllerRuntime controller = running.get(i);
      if (controller != null) {
        controller.core().takeLedgerUpdate().forEach(this::keep);
      } else {
        Optional.ofNullable(lastPages.remove(i)).ifPresent(last -> last.forEach(this::keep));
        if (isHeartbeatDue) {
          keep(heartbeat(i, runMs));
        }
      }
    }
    long nextMs = runMs + periodMs;
    for (int i : linked) {
      // A controller that is suspended until the next merge takes its pages then, if it still has a
      // link.
      boolean canWait = satellites.get(i).isSuspendedBeyond(nextMs) && field.merges(i, nextMs);
      if (running.containsKey(i) && !canWait) {
        handOver(i);
      }
    }
  }

  /**
   * Returns the empty page by which an idle controller shows that it is there, for one that doesn't
   * exist at present.
   */
  private LedgerPage heartbeat(int index, long runMs) {
    int satellite = contacts.controllers().get(index).member().satellite().number();
    return new LedgerPage(
        new LedgerPage.Key(satellite, 0, 0), runMs + 1, loop.wallMs(), runMs, List.of());
  }

  /** A page goes through its bytes, as it does in flight. */
  private void keep(LedgerPage page) {
    Optional.ofNullable(numbers.put(page.key(), taken)).ifPresent(pages::remove);
    try {
      pages.put(taken++, LedgerPage.parse(page.bytes()));
    } catch (MalformedMessageException e) {
      throw new IllegalStateException("a controller wrote a page that the others can't read", e);
    }
  }
}
