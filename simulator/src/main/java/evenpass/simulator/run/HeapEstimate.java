package evenpass.simulator.run;

import evenpass.controller.runtime.Heap;
import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.MessageTraffic;
import evenpass.simulator.result.Words;
import evenpass.simulator.transport.Transport;
import java.util.BitSet;
import java.util.List;

/** Estimates the heap that a run takes. docs/performance.md has the method. */
public final class HeapEstimate {
  /** The least is just below what was measured, so that no run which fits is refused. */
  private record Bytes(long least, long ample) {
    Bytes plus(Bytes each, double count) {
      return new Bytes(
          least + Math.round((double) each.least * count),
          ample + Math.round((double) each.ample * count));
    }
  }

  private static final Bytes PROGRAM = new Bytes(0, 128 << 20);
  private static final Bytes PLANNED_TERMINAL = new Bytes(2700, 4000);
  private static final Bytes SIMULATED_TERMINAL = new Bytes(4000, 6000);

  /** Algorithm 1 then has agents too, and so has random access. */
  private static final Bytes TERMINAL_IN_A_FIELD = new Bytes(4000, 12_000);

  /** In real time the baselines come after the run, and not beside it. */
  private static final Bytes TERMINAL_IN_REAL_TIME = new Bytes(2700, 100_000);

  private static final Bytes TERMINAL_IN_A_SHARD = new Bytes(1300, 12_000);
  private static final Bytes TERMINAL_IN_A_SWEEP = new Bytes(1300, 6000);
  private static final Bytes FURTHER_ACCOUNT = new Bytes(600, 4000);
  private static final Bytes BURST = new Bytes(100, 400);
  private static final Bytes DOWNLINK_PACKET = new Bytes(0, 100);
  private static final Bytes MESSAGE = new Bytes(30, 150);

  /** With a larger N_SIC, a scheduler may leave places empty. */
  private static final int SURE_BURSTS_A_SLOT = 20;

  private static final int SAMPLED_SLOTS = 256;

  private final Scenario scenario;
  private final Bytes terminal;
  private final boolean hasField;

  /** The figures above are for a run and its baselines, which take about half of them. */
  private final boolean withBaselines;

  private HeapEstimate(Scenario scenario, Bytes terminal, boolean hasField, boolean withBaselines) {
    this.scenario = scenario;
    this.terminal = terminal;
    this.hasField = hasField;
    this.withBaselines = withBaselines;
  }

  static HeapEstimate ofPlan(Scenario scenario, boolean withBaselines) {
    return new HeapEstimate(scenario, PLANNED_TERMINAL, false, withBaselines);
  }

  static HeapEstimate ofSimulation(
      Scenario scenario, Transport transport, boolean inShards, boolean withBaselines) {
    Bytes virtual = Field.of(scenario).isIdeal() ? SIMULATED_TERMINAL : TERMINAL_IN_A_FIELD;
    Bytes real = inShards ? TERMINAL_IN_A_SHARD : TERMINAL_IN_REAL_TIME;
    return new HeapEstimate(
        scenario, transport == Transport.VIRTUAL ? virtual : real, true, withBaselines);
  }

  /** Refuses too large a fleet for a sweep, which has a run on each processor. */
  public static void requireForSweep(Scenario scenario) {
    long processors = Runtime.getRuntime().availableProcessors();
    Bytes each = new Bytes(TERMINAL_IN_A_SWEEP.least(), processors * TERMINAL_IN_A_SWEEP.ample());
    new HeapEstimate(scenario, each, false, true).requireForTerminals();
  }

  /**
   * Checks what is known before the contacts are searched for. Each satellite may turn out to need
   * an account for every terminal.
   */
  void requireForTerminals() {
    int satellites = scenario.run().hours().isPresent() ? scenario.eachSatellite().size() : 1;
    require(forTerminals().least(), withAccounts(satellites).ample());
  }

  void requireFor(RunContacts contacts) {
    long inContact = contacts.passes().stream().map(FlownPass::controller).distinct().count();
    Bytes need = withAccounts(Math.max(1, inContact));
    MessageTraffic traffic = hasField ? Field.of(scenario).messages() : null;
    if (traffic != null) {
      need =
          need.plus(MESSAGE, MessageSchedule.count(scenario, contacts.timeline().slots(), traffic));
    }
    double room =
        (double) contacts.contactSlots()
            * Math.min(scenario.run().nSic(), scenario.terminals().size());
    RadioSchedule radio = scenario.radioSchedule().orElse(null);
    if (hasField && radio != null) {
      // The beacons, and about an answer for each burst.
      need =
          need.plus(DOWNLINK_PACKET, (double) contacts.contactSlots() / radio.periodSlots() + room);
    }
    require(need.plus(BURST, sureBursts(contacts)).least(), need.plus(BURST, room).ample());
  }

  private Bytes forTerminals() {
    return PROGRAM.plus(terminal, scenario.terminals().size());
  }

  private Bytes withAccounts(long satellites) {
    return forTerminals()
        .plus(FURTHER_ACCOUNT, (double) (satellites - 1) * scenario.terminals().size());
  }

  private void require(long leastBytes, long ampleBytes) {
    Heap.require(
        scenario.name() + ": this run of " + Words.count(scenario.terminals().size(), "terminal"),
        withBaselines ? leastBytes : leastBytes / 2,
        ampleBytes);
  }

  /** Counts the bursts of the terminals that always have data, in a sample of the slots. */
  private double sureBursts(RunContacts contacts) {
    BitSet busy = busyTerminals();
    List<FlownPass> passes = contacts.passes();
    int most = Math.min(SURE_BURSTS_A_SLOT, scenario.run().nSic());
    // On the radio link the downlink limits the grants, and a terminal may listen half of the time.
    double share =
        scenario
            .radioSchedule()
            .map(radio -> 0.5 * Math.min(1, (double) radio.mostGrants() / most))
            .orElse(1.0);
    long slots = 0;
    double bursts = 0;
    for (int sample = 0; sample < SAMPLED_SLOTS && !passes.isEmpty(); sample++) {
      Pass pass =
          passes.get((int) ((long) sample * passes.size() / SAMPLED_SLOTS)).segment().pass();
      // Steps of the golden ratio spread the samples evenly over a pass, however many fall in it.
      int slot = (int) (sample * 0.6180339887 % 1 * pass.slots());
      double leastSnr = scenario.rateModel().leastSnr();
      long heard = busy.stream().filter(t -> pass.snr(slot, t) > leastSnr).limit(most).count();
      slots += pass.slots();
      bursts += (double) (heard * pass.slots());
    }
    return share * bursts / (double) Math.max(1, slots) * (double) contacts.contactSlots();
  }

  private BitSet busyTerminals() {
    BitSet busy = new BitSet();
    if (!hasField || Field.of(scenario).isIdeal()) {
      for (int t = 0; t < scenario.terminals().size(); t++) {
        Terminal each = scenario.terminals().get(t);
        busy.set(
            t,
            Double.isInfinite(each.demandBps())
                && Double.isInfinite(each.energyJPerDay())
                && !each.licence().limitsAirtime());
      }
    }
    return busy;
  }
}
