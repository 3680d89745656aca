package evenpass.controller.fleet;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Sets aside the terminals that can't be heard, and tries them again ever more rarely.
 *
 * @param <T> what stands for a terminal
 */
final class Suspensions<T> {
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

  /** The frames in a row in which a terminal went unheard, and the last of them. */
  private record Misses(int frames, long lastFrame) {}

  private final Map<T, Pause> pauses = new LinkedHashMap<>();
  private final Map<T, Misses> misses = new HashMap<>();

  boolean isSuspended(T terminal) {
    return pauses.containsKey(terminal);
  }

  void miss(T terminal, long frame, boolean everHeard, double nowS) {
    Misses before = misses.get(terminal);
    if (before == null || before.lastFrame() != frame) {
      int frames = before == null ? 1 : before.frames() + 1;
      misses.put(terminal, new Misses(frames, frame));
      if (frames >= (everHeard ? MISSES : MISSES_IF_NEVER_HEARD)) {
        suspend(terminal, nowS);
      }
    }
  }

  /** Forgets a terminal that has left the roster. */
  void remove(T terminal) {
    misses.remove(terminal);
    pauses.remove(terminal);
  }

  void suspend(T terminal, double nowS) {
    pauses.putIfAbsent(terminal, Pause.first(nowS));
  }

  /** Makes a suspended terminal due at once, as if its first pause were over. */
  void probeSoon(T terminal, double nowS) {
    pauses.replace(terminal, new Pause(FIRST_PAUSE_S, nowS - FIRST_PAUSE_S, nowS));
  }

  /** Returns the length of the terminal's current pause, or 0 if it isn't suspended. */
  double pauseS(T terminal) {
    Pause pause = pauses.get(terminal);
    return pause == null ? 0 : pause.lengthS();
  }

  /** Nobody knows how much of the pause is over, so it is tried at once. */
  void restore(T terminal, double lengthS) {
    if (lengthS > 0) {
      pauses.put(terminal, new Pause(lengthS, -lengthS, 0));
    }
  }

  /** Ends a suspension. If it was long, those that began with it are tried again soon. */
  void clear(T terminal, double nowS) {
    misses.remove(terminal);
    Pause ended = pauses.remove(terminal);
    if (ended != null && nowS - ended.sinceS() > TOGETHER_S) {
      pauses.replaceAll(
          (other, pause) ->
              Math.abs(pause.sinceS() - ended.sinceS()) < TOGETHER_S ? Pause.first(nowS) : pause);
    }
  }

  /** Returns a terminal whose pause is over, and starts its next, longer one. */
  Optional<T> takeProbe(double nowS, boolean idle, Predicate<T> reachable) {
    for (Map.Entry<T, Pause> entry : pauses.entrySet()) {
      Pause pause = entry.getValue();
      double waitS = idle ? Math.min(pause.lengthS(), IDLE_PAUSE_S) : pause.lengthS();
      if (pause.triedS() + waitS <= nowS && reachable.test(entry.getKey())) {
        double lengthS = Math.min(pause.lengthS() * PAUSE_GROWTH, LONGEST_PAUSE_S);
        if (nowS - pause.sinceS() < PATIENCE_S) {
          lengthS = Math.min(lengthS, Math.max(PATIENT_PAUSE_S, pauses.size()));
        }
        entry.setValue(new Pause(lengthS, nowS, pause.sinceS()));
        return Optional.of(entry.getKey());
      }
    }
    return Optional.empty();
  }
}
