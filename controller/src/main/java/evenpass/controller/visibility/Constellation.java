package evenpass.controller.visibility;

import evenpass.controller.orbit.Satellite;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Decides which satellite serves each terminal at each moment. Every controller works out the same
 * answer from the orbits and the terminal's id, so they need not talk, and none grants a terminal
 * that another is serving. Times are from the Unix epoch. It is safe across threads.
 *
 * <p>Where several are in view, a terminal changes between them every two minutes. That divides a
 * region evenly, and a satellite that has failed keeps nobody waiting for long.
 */
public final class Constellation {
  /** An agent needs this long to get in touch with the next satellite and to be granted. */
  public static final int HANDOVER_MS = 2000;

  private static final int TURN_MS = 120_000;

  /** The satellites are ranked anew after this many turns, so that more than two get theirs. */
  private static final int TURNS_IN_A_RANKING = 8;

  /** Bounds the memory for the assignments that are kept, in hours of one terminal. */
  private static final int KEPT_TERMINAL_HOURS = 100_000;

  /** Bounds the memory and the time for the positions ahead, in hours of one satellite. */
  private static final int FORECAST_SATELLITE_HOURS = 2000;

  private static final long HOUR_MS = Ephemeris.HOUR_MS;

  private final List<Satellite> satellites;
  private final List<Ephemeris> ephemerides;
  private final Map<Integer, Long> carriersHz;
  private final TerminalPositions sites;
  private final int mostKeptHours;
  private final ConstellationSampler sampler;

  /** By hour and terminal. The planning of a contact asks for the same hour as its neighbours'. */
  private final NavigableMap<Long, Map<Integer, List<ViewWindow>>> kept =
      new ConcurrentSkipListMap<>();

  Constellation(
      List<Satellite> satellites, Map<Integer, Long> carriersHz, TerminalPositions sites) {
    this.carriersHz = carriersHz;
    this.satellites = satellites;
    this.sites = sites;
    int affordableHours =
        Math.min(
            FORECAST_SATELLITE_HOURS / satellites.size(), KEPT_TERMINAL_HOURS / sites.terminals());
    mostKeptHours = Math.max(4, affordableHours);
    ephemerides = satellites.stream().map(Ephemeris::new).toList();
    sampler = new ConstellationSampler(this, satellites, sites);
  }

  public List<Satellite> satellites() {
    return satellites;
  }

  /**
   * Returns the times in which a terminal is served, cut off at both ends, and keeps them at hand.
   */
  public List<ViewWindow> windows(int terminal, long fromMs, long untilMs) {
    for (long hour = Math.floorDiv(fromMs, HOUR_MS); hour * HOUR_MS < untilMs; hour++) {
      keep(hour);
    }
    return windows(terminal, fromMs, untilMs, Integer.MAX_VALUE);
  }

  /** Returns the forecast for a run whose slot 0 begins at this time. */
  ViewForecast views(long originMs) {
    return new ViewForecast() {
      @Override
      public Optional<ViewWindow> next(int terminal, long fromMs, long untilMs) {
        return windows(terminal, originMs + fromMs, originMs + untilMs, 1).stream()
            .findFirst()
            .map(w -> new ViewWindow(w.fromMs() - originMs, w.untilMs() - originMs, w.satellite()));
      }

      @Override
      public List<VisibilitySample> samples(long fromMs, long untilMs) {
        return sampler.between(originMs + fromMs, originMs + untilMs).stream()
            .map(sample -> sample.since(originMs))
            .toList();
      }

      @Override
      public long carrierHz(int satellite) {
        return carriersHz.getOrDefault(satellite, 0L);
      }

      @Override
      public long horizonMs() {
        int hours = Math.max(2, FORECAST_SATELLITE_HOURS / satellites.size());
        return Math.min(LONGEST_HORIZON_MS, HOUR_MS * hours);
      }

      @Override
      public void prepare(long fromMs, long untilMs) {
        ephemerides.forEach(each -> each.prepare(originMs + fromMs, originMs + untilMs));
      }
    };
  }

  private void keep(long hour) {
    if (kept.containsKey(hour)) {
      return;
    }
    kept.putIfAbsent(hour, new ConcurrentHashMap<>());
    if (kept.size() > mostKeptHours) {
      kept.remove(hour == kept.firstKey() ? kept.lastKey() : kept.firstKey());
      long earliestMs = kept.firstKey() * HOUR_MS;
      ephemerides.forEach(each -> each.forgetBefore(earliestMs));
    }
  }

  /** Returns at least the first {@code wanted} windows whole, if there are that many. */
  private List<ViewWindow> windows(int terminal, long fromMs, long untilMs, int wanted) {
    List<ViewWindow> windows = new ArrayList<>();
    for (long hour = Math.floorDiv(fromMs, HOUR_MS); hour * HOUR_MS < untilMs; hour++) {
      if (windows.size() >= wanted && windows.get(wanted - 1).untilMs() < hour * HOUR_MS) {
        break;
      }
      for (ViewWindow window : inHour(terminal, hour)) {
        long firstMs = Math.max(fromMs, window.fromMs());
        append(windows, firstMs, Math.min(untilMs, window.untilMs()), window.satellite());
      }
    }
    return windows;
  }

  private List<ViewWindow> inHour(int terminal, long hour) {
    // Appointments ask for the same coming hours again and again.
    if (!kept.containsKey(hour) && kept.size() < mostKeptHours) {
      keep(hour);
    }
    Map<Integer, List<ViewWindow>> known = kept.get(hour);
    return known == null
        ? assign(terminal, hour)
        : known.computeIfAbsent(terminal, t -> assign(t, hour));
  }

  private List<ViewWindow> assign(int terminal, long hour) {
    List<ViewWindow> inView = inView(terminal, hour * HOUR_MS, (hour + 1) * HOUR_MS);
    long seed = mix(sites.idHash(terminal));
    // Terminals change at different moments, or they would all call the next satellite at once.
    long phaseMs = 1000L * Math.floorMod(seed, TURN_MS / 1000);
    List<ViewWindow> assigned = new ArrayList<>();
    for (long ms = hour * HOUR_MS; ms < (hour + 1) * HOUR_MS; ) {
      long turn = Math.floorDiv(ms + phaseMs, TURN_MS);
      long ranking = mix(seed + Math.floorDiv(turn, TURNS_IN_A_RANKING));
      long changeMs = (turn + 1) * TURN_MS - phaseMs;
      ViewWindow chosen = null;
      long chosenRank = 0;
      for (ViewWindow window : inView) {
        if (window.fromMs() > ms) {
          changeMs = Math.min(changeMs, window.fromMs());
        } else if (window.untilMs() > ms) {
          // Every second turn the ranking is reversed, so two satellites alternate.
          long rank = mix(ranking + window.satellite()) ^ -(turn & 1);
          if (chosen == null || rank > chosenRank) {
            chosen = window;
            chosenRank = rank;
          }
        }
      }
      if (chosen != null) {
        changeMs = Math.min(changeMs, chosen.untilMs());
        append(assigned, ms, changeMs, chosen.satellite());
      }
      ms = changeMs;
    }
    return List.copyOf(assigned);
  }

  /** Returns the whole seconds in which each satellite is in view. They may overlap. */
  private List<ViewWindow> inView(int terminal, long fromMs, long untilMs) {
    List<ViewWindow> windows = new ArrayList<>();
    for (int i = 0; i < satellites.size(); i++) {
      for (long ms = fromMs; ms < untilMs; ) {
        long riseMs = ephemerides.get(i).firstMs(sites, terminal, true, ms, untilMs);
        ms = ephemerides.get(i).firstMs(sites, terminal, false, riseMs, untilMs);
        long firstMs = -Math.floorDiv(-riseMs, 1000) * 1000;
        long endMs = Math.floorDiv(ms, 1000) * 1000;
        if (firstMs < endMs) {
          windows.add(new ViewWindow(firstMs, endMs, satellites.get(i).number()));
        }
      }
    }
    return windows;
  }

  /** Adds a window unless it is empty, and joins it to the last if it continues that. */
  private static void append(List<ViewWindow> windows, long fromMs, long untilMs, int satellite) {
    if (fromMs >= untilMs) {
      return;
    }
    ViewWindow last = windows.isEmpty() ? null : windows.get(windows.size() - 1);
    if (last != null && last.untilMs() == fromMs && last.satellite() == satellite) {
      windows.set(windows.size() - 1, new ViewWindow(last.fromMs(), untilMs, satellite));
    } else {
      windows.add(new ViewWindow(fromMs, untilMs, satellite));
    }
  }

  /**
   * SplitMix64's finaliser. Controllers of every release must agree on it, so it can never change.
   */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
