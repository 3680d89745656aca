package evenpass.simulator.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.common.geometry.Place;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Pass;
import evenpass.simulator.report.GroundMap.Point;
import evenpass.simulator.report.RunHistory.Moment;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.TerminalResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChartDataTest {
  @TempDir private Path folder;

  @Test
  void thinningKeepsBothEnds() {
    assertThat(Downsampling.indices(101, 5)).containsExactly(0, 25, 50, 75, 100);
    assertThat(Downsampling.indices(3, 5)).containsExactly(0, 1, 2);
    assertThat(Downsampling.indices(1, 5)).containsExactly(0);
    assertThat(Downsampling.indices(0, 5)).isEmpty();
  }

  @Test
  void ranksThoseInViewFromTheWorstServed() throws IOException {
    Result result = Runs.planSnrs(folder, "slot,strong,hidden,weak\n0,20,,0\n1,20,,0\n");
    assertThat(RateRanking.of(result, Runs.BASELINES).ranks())
        .extracting(RateRanking.Rank::rank, RateRanking.Rank::id)
        .containsExactly(tuple(1, "weak"), tuple(2, "strong"));
    assertThat(GroundMap.of(result)).isEmpty();
  }

  @Test
  void aFleetAstrideTheDateLineStaysInOnePiece() {
    Place west = new Place(0, 179, 0);
    Place east = new Place(0, -178, 0);
    Longitudes longitudes = Longitudes.around(List.of(west, east));
    assertThat(longitudes.unwrappedDeg(east) - longitudes.unwrappedDeg(west)).isEqualTo(3);
  }

  @Test
  void aTrackIsBrokenWhereItLeavesTheMap() {
    List<Point> track = List.of(new Point(170, 0), new Point(179, 1), new Point(-172, 2));
    assertThat(GroundMap.split(track)).containsExactly(track.subList(0, 2), track.subList(2, 3));
  }

  @Test
  void aRepeatedPassHasOneTrack() throws IOException {
    GroundMap map = GroundMap.of(Runs.plan(folder, "passes: 3")).orElseThrow();
    assertThat(map.seen()).hasSize(256);
    assertThat(map.tracks()).hasSize(1);
  }

  @Test
  void aShortRunShowsEveryGrantInTheOrderOfRising() throws IOException {
    GrantGrid activity = GrantGrid.of(Runs.planSnrs(folder, "slot,late,early\n0,,5\n1,5,\n"));
    assertThat(activity.rows()).containsExactly("early", "late");
    assertThat(activity.cells())
        .containsExactly(new GrantGrid.Cell(0, 0, 1, 0, 30), new GrantGrid.Cell(1, 1, 1, 0, 30));
  }

  @Test
  void aLongRunIsBinnedWithoutLosingAGrant() throws IOException {
    Result result = Runs.plan(folder, "passes: 30");
    List<GrantGrid.Cell> cells = GrantGrid.of(result).cells();
    assertThat(cells).hasSizeLessThanOrEqualTo(10_000);
    assertThat(cells.stream().mapToInt(GrantGrid.Cell::grants).sum()).isEqualTo(12_000);
  }

  @Test
  void theSnrBandIsThePapersRange() {
    Scenario paper = ScenarioFile.paper();
    Pass pass = paper.timeline().passes().get(0);
    SnrCurves snr = SnrCurves.of(paper, pass, SnrCurveChoice.byPlace(paper.terminals(), pass));
    assertThat(Arrays.stream(snr.leastDb()).min().orElseThrow()).isCloseTo(3.089, within(0.001));
    assertThat(Arrays.stream(snr.mostDb()).max().orElseThrow()).isCloseTo(12.799, within(0.001));
    assertThat(snr.curves())
        .hasSize(9)
        .extracting(SnrCurves.Curve::name, SnrCurves.Curve::id)
        .contains(tuple("SW", "t000"), tuple("SE", "t015"), tuple("NE", "t255"));
  }

  @Test
  void aTerminalWaitsOnlyWhileItIsInView() throws IOException {
    Result result = Runs.planSnrs(folder, "slot,a,b\n0,0,\n1,0,\n2,,\n3,0,0\n");
    assertThat(RunHistory.of(result))
        .extracting(Moment::longestWaitS)
        .containsExactly(0.0, 0.0, 0.0, 1.0);
  }

  @Test
  void theHistoryAgreesWithTheResultFiles() throws Exception {
    Result result = Runs.simulate(folder, "passes: 3\nterminals: {grid: 4}\nfield: {fading_db: 1}");
    List<Moment> history = RunHistory.of(result);
    assertThat(history.get(history.size() - 1).soFar().leastBps())
        .isCloseTo(result.rates().leastBps(), withinPercentage(1e-6));
    assertThat(history.stream().mapToLong(Moment::decoded).sum()).isEqualTo(result.decoded());
    assertThat(history.stream().mapToDouble(Moment::longestWaitS).max().orElseThrow())
        .isCloseTo(
            result.terminals().stream()
                .mapToDouble(TerminalResult::longestWaitS)
                .max()
                .orElseThrow(),
            within(1e-9));
  }

  @Test
  void findsTheDeadTerminalAndTheErrorsOfTheRest() throws Exception {
    Result result =
        Runs.simulate(
            folder,
            """
            terminals: {grid: 3}
            adapt: {target_error_rate: 0.02}
            field: {gain_error_db: 2, dead: [t004]}
            """);
    Findings findings = Findings.of(result).orElseThrow();
    assertThat(findings.troubles())
        .singleElement()
        .satisfies(
            trouble -> assertThat(trouble.id()).isEqualTo("t004"),
            trouble -> assertThat(trouble.signs()).contains("never sent"));
    assertThat(findings.estimates())
        .hasSize(8)
        .allSatisfy(e -> assertThat(e.learnedDb()).isCloseTo(e.trueDb(), within(0.3)));
  }

  @Test
  void anIdealSimulationHasNoFindings() throws Exception {
    assertThat(Findings.of(Runs.simulate(folder, "terminals: {grid: 2}"))).isEmpty();
  }
}
