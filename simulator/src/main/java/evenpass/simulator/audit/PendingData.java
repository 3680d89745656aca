package evenpass.simulator.audit;

import evenpass.common.budget.Licence;
import evenpass.simulator.contact.Span;
import evenpass.simulator.field.Episode;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SimulationDetails;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * When each terminal had data, how long it waited and what it radiated, by the field and the bursts
 * alone.
 */
final class PendingData {
  private static final long DAY_MS = Duration.ofDays(1).toMillis();

  private final Result result;
  private final Map<Integer, List<BurstRecord>> bursts;
  private final long slots;
  private final int slotMs;

  /** Null unless the run was simulated. Without it, every terminal is on and always has data. */
  private final Field.@Nullable Devices devices;

  private final @Nullable MessageArrivals arrivals;

  PendingData(Result result) {
    this.result = result;
    bursts = result.bursts().stream().collect(Collectors.groupingBy(BurstRecord::terminal));
    slots = result.timeline().slots();
    slotMs = result.scenario().timing().slotMs();
    SimulationDetails simulation = result.simulation();
    devices = simulation == null ? null : simulation.devices();
    arrivals = result.arrivals();
  }

  /** Returns a terminal's bursts in order of their slots. */
  List<BurstRecord> bursts(int terminal) {
    return bursts.getOrDefault(terminal, List.of());
  }

  /** Returns the times in which a terminal had data, whether or not it was switched on. */
  List<Span> of(int terminal) {
    if (result.terminals().get(terminal).terminal().demandBps() == 0) {
      return List.of();
    }
    if (arrivals != null && arrivals.covers(terminal)) {
      MessageArrivals known = arrivals;
      int[] all = IntStream.range(0, known.schedule().count(terminal)).toArray();
      return ofMessages(known.schedule(), terminal, all, i -> known.deliveredMs(terminal, i));
    }
    return devices != null && devices.traffic().covers(terminal)
        ? ofTraffic(terminal, devices.trafficBps())
        : List.of(new Span(0, slots));
  }

  /** Returns the times from the making of these messages until they expire, or a time of theirs. */
  List<Span> ofMessages(
      MessageSchedule schedule, int terminal, int[] indices, IntToLongFunction untilMs) {
    List<Span> spans = new ArrayList<>();
    for (int index : indices) {
      long createdMs = schedule.createdMs(terminal, index);
      long endMs = Math.min(untilMs.applyAsLong(index), schedule.traffic().expiryMs(createdMs));
      Span.append(spans, (createdMs + slotMs - 1) / slotMs, Math.min(slots, endMs / slotMs));
    }
    return spans;
  }

  /** Returns the parts of these times in which a terminal was switched on. */
  List<Span> whileOn(int terminal, List<Span> spans) {
    List<Span> left = spans;
    if (devices != null) {
      for (Episode off : List.of(devices.beforeJoining(), devices.away())) {
        if (off.covers(terminal)) {
          left = new Span(slotFrom(off.fromS()), slotFrom(off.untilS())).removeFrom(left);
        }
      }
    }
    return left;
  }

  /** Returns the stretch with the most time in view in which it had data and delivered no burst. */
  Span longestWait(int terminal) {
    long[] delivered =
        bursts(terminal).stream()
            .filter(BurstRecord::decoded)
            .mapToLong(BurstRecord::slot)
            .toArray();
    Span longest = new Span(0, 0);
    long longestSlots = 0;
    int next = 0;
    for (Span span : whileOn(terminal, of(terminal))) {
      for (long from = span.fromSlot(); from < span.untilSlot(); ) {
        while (next < delivered.length && delivered[next] < from) {
          next++;
        }
        long nextDelivery = next < delivered.length ? delivered[next] : Long.MAX_VALUE;
        Span wait = new Span(from, Math.min(span.untilSlot(), nextDelivery));
        long slots = result.visibility().slotsInView(terminal, wait);
        if (slots > longestSlots) {
          longest = wait;
          longestSlots = slots;
        }
        from = wait.untilSlot() + 1;
      }
    }
    return longest;
  }

  /** Returns the most that a terminal radiated in any 24 hours. */
  double mostJoulesInADay(int terminal) {
    List<BurstRecord> own = bursts(terminal);

    double burstS = result.scenario().timing().burstS();
    double mostJ = 0;
    double dayJ = 0;
    int oldest = 0;
    for (BurstRecord burst : own) {
      dayJ += burst.radiatedJ(burstS);
      while ((burst.slot() - own.get(oldest).slot()) * slotMs >= DAY_MS) {
        dayJ -= own.get(oldest++).radiatedJ(burstS);
      }
      mostJ = Math.max(mostJ, dayJ);
    }
    return mostJ;
  }

  /** Returns the longest time for which a terminal sent in the slots of any one hour. */
  double mostAirtimeInAnHourS(int terminal) {
    long[] slots =
        bursts(terminal).stream()
            .filter(burst -> burst.sent() != null)
            .mapToLong(BurstRecord::slot)
            .toArray();
    int most = 0;
    int oldest = 0;
    for (int i = 0; i < slots.length; i++) {
      while ((slots[i] - slots[oldest]) * slotMs >= Licence.WINDOW_MS) {
        oldest++;
      }
      most = Math.max(most, i - oldest + 1);
    }
    return most * result.scenario().timing().burstS();
  }

  /** A radio doesn't repeat its own data, so a burst that is lost also empties its backlog. */
  private List<Span> ofTraffic(int terminal, double bps) {
    List<Span> spans = new ArrayList<>();
    long sentBits = 0;
    for (BurstRecord burst : bursts(terminal)) {
      if (burst.sent() != null) {
        Span.append(spans, slotFrom((double) (sentBits + 1) / bps), burst.slot() + 1);
        long arisenBits = (long) (bps * (double) (burst.slot() * slotMs) / 1000);
        sentBits = Math.min(arisenBits, sentBits + burst.payloadBits());
      }
    }
    Span.append(spans, slotFrom((double) (sentBits + 1) / bps), slots);
    return spans;
  }

  private long slotFrom(double timeS) {
    return Math.min(slots, (long) Math.ceil(timeS * 1000 / slotMs));
  }
}
