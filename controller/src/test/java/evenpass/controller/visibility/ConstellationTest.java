package evenpass.controller.visibility;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.LinkBudget;
import evenpass.common.error.BadInputException;
import evenpass.common.geometry.Place;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.Earth;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.scenario.input.Value;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Six satellites of one plane, which follow each other closely enough to overlap. */
class ConstellationTest {
  private static final Instant START = Instant.parse("2026-03-01T00:30:00Z");
  private static final int SLOTS = 3600;
  private static final int TERMINALS = 12;

  private static final List<Satellite> SATELLITES =
      Catalogue.shell(Value.ofOption("shell", "starlink-2"), START).subList(0, 6);

  @Test
  void aTerminalInViewIsServedByExactlyOneSatelliteApartFromHandovers() {
    OrbitForecast forecast = forecast(roster(), Map.of());
    List<Timeline> timelines =
        forecast.eachSatellite().stream()
            .map(own -> own.search(SLOTS, ContactListener.NONE).get())
            .toList();
    int inView = 0;
    int overlapping = 0;
    int served = 0;
    for (int slot = 0; slot < SLOTS; slot += 3) {
      Instant time = START.plusMillis(1000L * slot + 500);
      List<Viewpoint> all = SATELLITES.stream().map(each -> each.at(time).orElseThrow()).toList();
      for (int t = 0; t < TERMINALS; t++) {
        int terminal = t;
        long at = slot;
        long visible = all.stream().filter(each -> forecast.sites().inView(each, terminal)).count();
        long serving = timelines.stream().filter(own -> own.snr(at, terminal) > 0).count();
        assertThat(serving).isLessThanOrEqualTo(Math.min(1, visible));
        inView += visible > 0 ? 1 : 0;
        overlapping += visible > 1 ? 1 : 0;
        served += (int) serving;
      }
    }
    assertThat(overlapping).isGreaterThan(inView / 3);
    assertThat(served).isGreaterThan((int) (0.96 * inView));
  }

  @Test
  void controllersAgreeWhateverTheOrderOfTheRosterAndWheneverTheyStarted() {
    List<Terminal> reversed = new ArrayList<>(roster());
    Collections.reverse(reversed);
    long laterMs = 700_123;
    ViewForecast one = forecast(roster(), Map.of()).eachSatellite().get(0).views(START);
    ViewForecast other =
        forecast(reversed, Map.of()).eachSatellite().get(3).views(START.plusMillis(laterMs));
    Set<Integer> serving = new HashSet<>();
    for (long ms = laterMs; ms < 1000L * SLOTS; ms += 7001) {
      Optional<Integer> satellite = one.next(2, ms, ms + 1).map(ViewWindow::satellite);
      assertThat(
              other.next(TERMINALS - 3, ms - laterMs, ms - laterMs + 1).map(ViewWindow::satellite))
          .isEqualTo(satellite);
      satellite.ifPresent(serving::add);
    }
    assertThat(serving).hasSizeGreaterThan(2);
  }

  @Test
  void carriersThatAreNotStatedKeepClearOfThoseThatAre() {
    Map<Integer, Long> stated = Map.of(SATELLITES.get(5).number(), 400_130_000L);
    assertThat(forecast(roster(), stated).eachSatellite())
        .extracting(own -> own.member().orElseThrow().carrierHz() / 1000)
        .containsExactly(400_000L, 400_300L, 400_400L, 400_500L, 400_600L, 400_130L);
  }

  @Test
  void aNamedSatelliteFliesAlone() {
    OrbitForecast named =
        forecast(roster(), Map.of()).only(Value.ofOption("satellite", SATELLITES.get(0).name()));
    assertThat(named.flownBy(Value.ofOption("satellite", SATELLITES.get(1).name())).member())
        .isEmpty();
  }

  private static List<Terminal> roster() {
    Place centre = SATELLITES.get(0).at(START.plusSeconds(1800)).orElseThrow().nadir();
    return IntStream.range(0, TERMINALS)
        .mapToObj(
            t ->
                new Terminal(
                    "t" + t,
                    new Place(centre.latDeg() - t % 3, centre.lonDeg() + t % 4, 0),
                    30,
                    0,
                    1,
                    Double.POSITIVE_INFINITY))
        .toList();
  }

  private static OrbitForecast forecast(List<Terminal> roster, Map<Integer, Long> statedHz) {
    return new OrbitForecast(
        new OrbitForecast.Parameters(
            new Catalogue(SATELLITES, List.of()),
            false,
            new TerminalPositions(
                roster,
                Earth::position,
                new LinkBudget(400e6, 100e3, 290, 0),
                offAxisDeg -> 5,
                null,
                10),
            START,
            null,
            1000,
            new Carriers(400e6, 100e3, statedHz),
            BadInputException::new));
  }
}
