package evenpass.simulator.endtoend.links;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Checks the safety rules on what the radios were armed with, against what the controllers told
 * their receivers. It forgets a slot once it has judged it, so it can watch for any length of time.
 */
final class Referee {
  /** A thread may be held up between the gate and the radio, but not for this long. */
  private static final Duration HELD_UP = Duration.ofSeconds(1);

  /** By this long after a slot began, its plan has reached the receiver. */
  private static final Duration SETTLED = Duration.ofSeconds(3);

  private record Shot(String terminal, Radio radio, Burst burst) {}

  private static final class RefereedSlot {
    final List<SlotPlan.Entry> granted = new ArrayList<>();
    final List<Shot> shots = new ArrayList<>();
    boolean excused;
  }

  private final int nSic;
  private final Timing timing;
  private final double limitDbm;
  private final NavigableMap<Long, RefereedSlot> open = new TreeMap<>();
  private final Map<String, Instant> lastArmed = new HashMap<>();
  private final List<String> violations = new ArrayList<>();
  private long bursts;

  Referee(int nSic, Timing timing, double limitDbm) {
    this.nSic = nSic;
    this.timing = timing;
    this.limitDbm = limitDbm;
  }

  Radio radio(String terminal) {
    return new Radio() {
      @Override
      public String id() {
        return "refereed";
      }

      @Override
      public void arm(Burst burst) {
        armed(new Shot(terminal, this, burst));
      }

      @Override
      public void disarm() {
        disarmed(this);
      }
    };
  }

  Receiver receiver() {
    return new Receiver() {
      @Override
      public String id() {
        return "refereed";
      }

      @Override
      public void open(Consumer<Outcome> outcomes) {}

      @Override
      public void expect(SlotPlan plan) {
        granted(plan);
      }

      @Override
      public void close() {
        excuseLastFrame();
      }
    };
  }

  synchronized boolean wasArmedSince(String terminal, Instant since) {
    return lastArmed.getOrDefault(terminal, Instant.MIN).isAfter(since);
  }

  /** Returns how many bursts have been judged. */
  synchronized long bursts() {
    return bursts;
  }

  /** Returns the breaches in the slots that have settled. */
  synchronized List<String> violations() {
    return List.copyOf(violations);
  }

  /** Judges every slot. Call it once the controllers have stopped. */
  synchronized List<String> finalViolations() {
    judgeBefore(Long.MAX_VALUE);
    return violations();
  }

  private synchronized void armed(Shot shot) {
    Instant now = Instant.now();
    if (shot.burst().start().plus(HELD_UP).isBefore(now)) {
      violations.add(shot.terminal() + " obeyed an old grant for slot " + shot.burst().slot());
    }
    slot(shot.burst().slot()).shots.add(shot);
    lastArmed.put(shot.terminal(), now);
    judgeBefore(slotAt(now.minus(SETTLED)));
  }

  private synchronized void disarmed(Radio radio) {
    Instant now = Instant.now();
    for (RefereedSlot slot : open.values()) {
      slot.shots.removeIf(shot -> shot.radio().equals(radio) && shot.burst().start().isAfter(now));
    }
  }

  private synchronized void granted(SlotPlan plan) {
    slot(plan.slot()).granted.addAll(plan.bursts());
  }

  /** A controller that stops may not get to tell its receiver of the frame that it just sent. */
  private synchronized void excuseLastFrame() {
    Instant now = Instant.now();
    long last = slotAt(now.plusMillis(timing.leadMs())) + timing.frameSlots();
    LongStream.rangeClosed(slotAt(now), last).forEach(number -> slot(number).excused = true);
  }

  private void judgeBefore(long end) {
    Map<Long, RefereedSlot> settled = open.headMap(end);
    settled.forEach(this::judge);
    settled.clear();
  }

  private void judge(long number, RefereedSlot slot) {
    bursts += slot.shots.size();
    if (slot.shots.size() > nSic) {
      violations.add("slot " + number + " has " + slot.shots.size() + " bursts");
    }
    Set<String> senders = new HashSet<>();
    for (Shot shot : slot.shots) {
      OptionalDouble capDbm =
          slot.granted.stream()
              .filter(entry -> entry.terminal().equals(shot.terminal()))
              .mapToDouble(SlotPlan.Entry::capDbm)
              .max();
      if (!senders.add(shot.terminal())) {
        violations.add(shot.terminal() + " sent twice in slot " + number);
      }
      if (capDbm.isEmpty() && !(slot.excused && slot.granted.isEmpty())) {
        violations.add(shot.terminal() + " sent without a grant in slot " + number);
      }
      if (shot.burst().powerDbm() > Math.min(limitDbm, capDbm.orElse(limitDbm))) {
        violations.add(shot.terminal() + " sent too loud in slot " + number);
      }
    }
  }

  private RefereedSlot slot(long number) {
    return open.computeIfAbsent(number, n -> new RefereedSlot());
  }

  private long slotAt(Instant time) {
    return time.toEpochMilli() / timing.slotMs();
  }
}
