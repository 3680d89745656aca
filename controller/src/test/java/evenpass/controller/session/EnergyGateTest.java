package evenpass.controller.session;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.operate.EnergyKeeper;
import evenpass.controller.scenario.Timing;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnergyGateTest {
  private static final List<EnergyLedger.TerminalCharge> CHARGES =
      List.of(new EnergyLedger.TerminalCharge("a", new EnergyUse.Charge(1, 1)));

  private final VirtualLoop loop = new VirtualLoop(Instant.EPOCH);
  private final List<Runnable> writes = new ArrayList<>();
  private final List<String> published = new ArrayList<>();
  private EnergyGate gate;
  @TempDir Path folder;

  @BeforeEach
  void open() throws IOException {
    gate = new EnergyGate(new EnergyKeeper(folder, writes::add), loop, Timing.usual(50));
  }

  @Test
  void grantsGoOutOnceAndOnlyWhenTheirEnergyIsOnTheDisk() {
    gate.saveThen(CHARGES, () -> published.add("frame"));
    loop.advance(20);
    assertThat(published).isEmpty();
    writes.forEach(Runnable::run);
    loop.advance(1);
    assertThat(published).containsExactly("frame");
    assertThat(folder.resolve("energy.jsonl")).exists();
    loop.advance(1000);
    assertThat(published).hasSize(1);
  }

  @Test
  void aDiskThatHangsDelaysGrantsByAQuarterOfTheLead() {
    gate.saveThen(CHARGES, () -> published.add("first"));
    gate.saveThen(CHARGES, () -> published.add("second"));
    loop.advance(126);
    assertThat(published).containsExactly("first", "second");
  }
}
