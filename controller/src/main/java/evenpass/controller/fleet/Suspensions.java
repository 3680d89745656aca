package evenpass.controller.fleet;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;

/** Sets aside the terminals that can't be heard, and tries them again ever more rarely. */
final class Suspensions {
  private static final double FIRST_PAUSE_S = 1;
  private static final double PAUSE_GROWTH = 3;
  private static final double LONGEST_PAUSE_S = 243;

  /**
   * For this long a poor control link is the likelier cause, so the pause stays short, as far as
   * one probe a second for the whole fleet allows.
   */
  private static final double PATIENCE_S = 30;

  private static final double PATIENT_PAUSE_S = 3;

  /** Frames in a row that must go unheard. One alone is most likely a lost message. */
  private static final int MISSES = 4;

  private static final int MISSES_IF_NEVER_HEARD = 2;

  /** A probe in a slot that would be empty costs nobody anything, and needs only this pause. */
  private static final double IDLE_PAUSE_S = 3;

  /** Terminals that were suspended within this time of each other may have one cause in common. */
  private static final double TOGETHER_S = 10;

  /** The last probe was at {@code triedS}, and the suspension began at {@code sinceS}. */
  private record Pause(double lengthS, double triedS, double sinceS) {
    static Pause first(double nowS) {
      return new Pause(FIRST_PAUSE_S, nowS, nowS);
    }
  }

  private final Map<Integer, Pause> pauses = new LinkedHashMap<>();
  private final int[] misses;
  private final long[] missedFrame;

  Suspensions(int terminals) {
    misses = new int[terminals];
    missedFrame = new long[terminals];
  }

  boolean holds(int terminal) {
    return pauses.containsKey(terminal);
  }

  int size() {
    return pauses.size();
  }

  void miss(int terminal, long frame, boolean everHeard, double nowS) {
    if (misses[terminal] == 0 || missedFrame[terminal] != frame) {
      missedFrame[terminal] = frame;
      if (++misses[terminal] >= (everHeard ? MISSES : MISSES_IF_NEVER_HEARD)) {
        suspend(terminal, nowS);
      }
    }
  }

  void suspend(int terminal, double nowS) {
    pauses.putIfAbsent(terminal, Pause.first(nowS));
  }

  /** Makes a suspended terminal due at once, as if its first pause were over. */
  void startOver(int terminal, double nowS) {
    pauses.replace(terminal, new Pause(FIRST_PAUSE_S, nowS - FIRST_PAUSE_S, nowS));
  }

  /** Returns the length of the terminal's current pause, or 0 if it isn't suspended. */
  double pauseS(int terminal) {
    Pause pause = pauses.get(terminal);
    return pause == null ? 0 : pause.lengthS();
  }

  /** Nobody knows how much of the pause is over, so it is tried at once. */
  void restore(int terminal, double lengthS) {
    if (lengthS > 0) {
      pauses.put(terminal, new Pause(lengthS, -lengthS, 0));
    }
  }

  /** If it ends a long suspension, those that began with it are tried again soon. */
  void release(int terminal, double nowS) {
    misses[terminal] = 0;
    Pause ended = pauses.remove(terminal);
    if (ended != null && nowS - ended.sinceS() > TOGETHER_S) {
      pauses.replaceAll(
          (other, pause) ->
              Math.abs(pause.sinceS() - ended.sinceS()) < TOGETHER_S ? Pause.first(nowS) : pause);
    }
  }

  /** Returns a terminal whose pause is over, and starts its next, longer one. */
  OptionalInt takeProbe(double nowS, boolean idle, IntPredicate reachable) {
    for (Map.Entry<Integer, Pause> entry : pauses.entrySet()) {
      Pause pause = entry.getValue();
      double waitS = idle ? Math.min(pause.lengthS(), IDLE_PAUSE_S) : pause.lengthS();
      if (pause.triedS() + waitS <= nowS && reachable.test(entry.getKey())) {
        double lengthS = Math.min(pause.lengthS() * PAUSE_GROWTH, LONGEST_PAUSE_S);
        if (nowS - pause.sinceS() < PATIENCE_S) {
          lengthS = Math.min(lengthS, Math.max(PATIENT_PAUSE_S, pauses.size()));
        }
        entry.setValue(new Pause(lengthS, nowS, pause.sinceS()));
        return OptionalInt.of(entry.getKey());
      }
    }
    return OptionalInt.empty();
  }
}
