package evenpass.controller.visibility;

import java.util.Optional;

/** Works the times in view out from the orbit, so they reach beyond the contacts that are known. */
record OrbitViews(Ephemeris ephemeris, TerminalPositions sites, long originMs)
    implements ViewForecast {
  @Override
  public Optional<ViewWindow> next(int terminal, long fromMs, long untilMs) {
    long endMs = originMs + untilMs;
    long riseMs = ephemeris.firstMs(sites, terminal, true, originMs + fromMs, endMs);
    if (riseMs >= endMs) {
      return Optional.empty();
    }
    long setMs = ephemeris.firstMs(sites, terminal, false, riseMs, endMs);
    return Optional.of(new ViewWindow(riseMs - originMs, setMs - originMs, 0));
  }

  @Override
  public void prepare(long fromMs, long untilMs) {
    ephemeris.prepare(originMs + fromMs, originMs + untilMs);
  }
}
