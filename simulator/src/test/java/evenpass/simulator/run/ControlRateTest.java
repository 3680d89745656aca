package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.CapturedLog;
import evenpass.simulator.result.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A simulated control link takes the time that its rates need. */
@Isolated("it reads the log")
@Tag("slow")
class ControlRateTest {
  @RegisterExtension private final CapturedLog log = new CapturedLog();
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rate_bps: 4800",
        "rate_bps: 1200, downlink_bps: 1e6",
        "rate_bps: 1e6, downlink_bps: 4800",
        "downlink_bps: 4800"
      })
  void aPerfectClockSendsOnASlowOrLopsidedLink(String rates) throws Exception {
    Result result = simulate(1, rates);
    assertThat(result.sent()).isEqualTo(result.timeline().slots());
    assertThat(log.text()).doesNotContain("WARN");
  }

  @Test
  void aLinkThatCannotCarryAStatusDeliversNothingAndSaysWhy() throws Exception {
    assertThat(simulate(1, "rate_bps: 50").sent()).isZero();
    assertThat(log.text())
        .contains("ms at control.rate_bps, and may take 900", "drops some")
        .doesNotContain("clocks disagree");
  }

  @Test
  void grantsThatTakeLongerThanTheLeadComeLate() throws Exception {
    Result result = simulate(1, "rate_bps: 9600, downlink_bps: 1200");
    assertThat(result.simulation().lateGrants()).isPositive();
    assertThat(log.text()).contains("and lead_ms is 500");
  }

  @Test
  void aFleetThatNeedsMoreThanTheDownlinkIsWarnedOf() throws Exception {
    simulate(8, "rate_bps: 4800");
    assertThat(log.text()).contains("control.downlink_bps is 4800");
  }

  private Result simulate(int grid, String rates) throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder,
            "scheduler: paper\nslot_ms: 500\npasses: 4\nterminals: {grid: %d}\ncontrol: {%s}"
                .formatted(grid, rates));
    return TestRuns.simulate(scenario);
  }
}
