package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.MissedLimit.ENERGY_KEY;
import static evenpass.controller.dispatch.MissedLimit.HEADROOM;
import static evenpass.controller.dispatch.MissedLimit.WAIT_KEY;
import static evenpass.controller.dispatch.MissedLimit.plain;
import static evenpass.controller.dispatch.MissedLimit.suggestionFor;

import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.Presence;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.fleet.Wait;
import evenpass.controller.plan.PlannerSettings;
import evenpass.controller.plan.SchedulingContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Notices where the limits on waiting and energy can't be met, and works out limits that can. */
final class LimitWatch {

  private static final String RESERVE_WAS_SPENT =
      "The part that is held back for that limit had been spent, as happens when satellites merge"
          + " their ledgers rarely.";

  private final SchedulingContext context;
  private final TerminalContext[] terminals;
  private final WaitLimit waits;

  /** The terminals that waited too long although they had the energy for a burst. */
  private final BitSet late = new BitSet();

  /** The terminals that waited too long for lack of energy. */
  private final BitSet exhausted = new BitSet();

  /**
   * By terminal, the cost of its cheapest burst so far, while it has never been able to afford one.
   */
  private final Map<Integer, Double> silentJ = new HashMap<>();

  private final BitSet affordsBursts = new BitSet();
  private long longestSlots;
  private long mostWaiting;
  private double neededJ;

  LimitWatch(SchedulingContext context, TerminalContext[] terminals, WaitLimit waits) {
    this.context = context;
    this.terminals = terminals;
    this.waits = waits;
  }

  /** Looks at the waits once a slot has been decided. */
  void checkWaits(SlotOutlook now) {
    if (waits.limitSlots().isPresent()) {
      long limit = waits.limitSlots().getAsLong();
      mostWaiting = Math.max(mostWaiting, waits.waiting().count());
      waits
          .waiting()
          .filter(t -> isLate(terminals[t], limit))
          .forEach(t -> noteLate(t, now, limit));
    }
  }

  /** Looks whether a terminal's whole daily energy is enough for a burst in this slot. */
  void checkEnergy(int index, SlotOutlook now) {
    TerminalContext terminal = terminals[index];
    double snr =
        affordsBursts.get(index) || !terminal.isReadyWithData() ? 0 : now.usefulSnr(0, index);
    if (snr > 0) {
      double leastJ =
          context.energy().leastJ(terminal, snr, terminal.presence().backlog().leastUsefulBits());
      if (leastJ <= terminal.energy().limitJ()) {
        affordsBursts.set(index);
        silentJ.remove(index);
      } else {
        silentJ.merge(index, leastJ, Math::min);
      }
    }
  }

  List<MissedLimit> missed() {
    List<MissedLimit> missed = new ArrayList<>();
    if (!late.isEmpty()) {
      missed.add(missedWait());
    }
    if (!exhausted.isEmpty()) {
      String finding =
          subject(exhausted) + " ran out of energy and so waited longer than " + WAIT_KEY + ".";
      double suggested = neededJ > 0 ? suggestionFor(neededJ) : Double.NaN;
      String cause = neededJ > 0 ? "" : RESERVE_WAS_SPENT;
      missed.add(
          new MissedLimit(ENERGY_KEY, (BitSet) exhausted.clone(), suggested, finding, cause));
    } else if (!silentJ.isEmpty()) {
      BitSet silent = new BitSet();
      silentJ.keySet().forEach(silent::set);
      String finding =
          subject(silent) + " could send nothing, since one burst takes more than a day's energy.";
      double suggested = suggestionFor(2 * Collections.max(silentJ.values()));
      missed.add(new MissedLimit(ENERGY_KEY, silent, suggested, finding, ""));
    }
    return missed;
  }

  private static boolean isLate(TerminalContext terminal, long limit) {
    Presence presence = terminal.presence();
    // No other limit on waiting would help a terminal that its duty cycle holds back.
    return terminal.waiting().slots() > limit
        && terminal.airtime().hasBurst()
        && presence.isPresent()
        && presence.backlogBits() > 0;
  }

  private void noteLate(int index, SlotOutlook now, long limit) {
    TerminalContext terminal = terminals[index];
    double snr = now.usefulSnr(0, index);

    if (snr > 0 && !context.energy().affords(terminal, snr, terminal.energy().leftJ())) {
      exhausted.set(index);
      double days =
          Math.max(1, (double) (now.slot() * context.timing().slotMs()) / EnergyUse.DAY_MS);
      double slotsADay = (double) terminal.waiting().totalSlots() / days;
      double bursts = 1 + slotsADay / (double) Math.max(1, Wait.limitAtSetting(limit));
      double burstJ = context.energy().leastJ(terminal, snr, context.leastBits(terminal));
      double ownJ = bursts * burstJ / PlannerSettings.DEFAULT.energyReserve();
      if (HEADROOM * ownJ > terminal.energy().limitJ()) {
        neededJ = Math.max(neededJ, ownJ);
      }
    } else if (!exhausted.get(index)) {
      late.set(index);
      longestSlots = Math.max(longestSlots, terminal.waiting().slots());
    }
  }

  private MissedLimit missedWait() {
    int nSic = context.run().nSic();
    long turnSlots = (mostWaiting + nSic - 1) / nSic;
    double slotS = context.timing().slotS();
    // No limit helps a terminal that is not heard.
    double seconds =
        late.stream().anyMatch(t -> terminals[t].channel().isSuspended())
            ? Double.NaN
            : suggestionFor(
                (double) (Math.max(turnSlots, longestSlots) + waits.reserveSlots()) * slotS);
    String cause =
        HEADROOM * (double) turnSlots > (double) waits.limitSlots().orElseThrow()
            ? "Up to %s terminals were waiting at once, and %s s is what one burst for each takes."
                .formatted(mostWaiting, plain((double) turnSlots * slotS))
            : "They were too weak to be heard, lost their bursts, or rose together.";
    return new MissedLimit(
        WAIT_KEY,
        (BitSet) late.clone(),
        seconds,
        "%s waited longer than %s, for up to %s s."
            .formatted(subject(late), WAIT_KEY, plain((double) longestSlots * slotS)),
        cause);
  }

  private String subject(BitSet affected) {
    return MissedLimit.subject(affected, t -> terminals[t].id());
  }
}
