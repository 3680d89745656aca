package evenpass.simulator.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.error.WarningLog;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.transport.VirtualNetwork;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedRadioTest {
  @Test
  void aTerminalIsAwakeExceptWhileItsRadioSleepsOrItIsSwitchedOff(@TempDir Path folder)
      throws IOException {
    RunSetup setup =
        TestRuns.setup(
            Tools.scenario(
                folder, "passes: 20\nfield: {leave: {at_s: 50, until_s: 70, terminals: [t000]}}"));
    VirtualLoop loop = new VirtualLoop(Instant.EPOCH);
    RunClock clock = new RunClock(() -> Instant.ofEpochMilli(loop.wallMs()), 1000);
    SimulatedTerminal.FleetParts shared =
        new SimulatedTerminal.FleetParts(
            setup,
            clock,
            new VirtualNetwork(loop),
            new SimulatedDownlink(setup, clock),
            () -> event -> {},
            0,
            new WarningLog(line -> {}));
    SimulatedTerminal terminal = new SimulatedTerminal(0, shared, loop);
    SimulatedRadio radio =
        new SimulatedRadio(
            terminal,
            shared,
            new DeviceLoop(loop, clock, setup.field().clocks(), new SplittableRandom(1)),
            0);
    radio.sleep(Instant.MAX);
    clock.begin(5);
    loop.after(15_000, radio::wake);
    loop.after(18_000, () -> radio.sleep(Instant.MAX));
    loop.after(75_000, radio::open);
    loop.after(79_000, () -> radio.sleep(Instant.MAX));
    loop.advance(200_000);
    assertThat(terminal.meter().read()).isEqualTo(new TerminalActivity(0, 80, 7, 0, 0));
  }
}
