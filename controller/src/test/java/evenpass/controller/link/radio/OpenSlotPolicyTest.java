package evenpass.controller.link.radio;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A crowd of which each open slot decodes four, unless over 40 send in it. */
class OpenSlotPolicyTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {50, 500, 5000})
  void aCrowdOfAnySizeClearsNearTheBestPaceAndLeavesOverHalfOfTheSlots(int crowd)
      throws IOException {
    Scenario scenario =
        ScenarioFile.read(
            Files.writeString(
                folder.resolve("s.yaml"),
                "slot_ms: 250\nterminals: {grid: 1}\ncontrol: {link: radio, downlink_bps: 9600}"));
    RadioSchedule schedule = scenario.radioSchedule().orElseThrow();
    OpenSlotPolicy policy = new OpenSlotPolicy(scenario, schedule);
    SplittableRandom random = new SplittableRandom(crowd);
    Map<Long, Integer> senders = new HashMap<>();
    int waiting = crowd;
    int granted = 0;
    long slot = 0;
    for (; waiting > 0 && slot < 100_000; slot++) {
      boolean isOpen = policy.isSetAside(slot + 2) || schedule.isAlwaysOpen(slot + 2);
      policy.noteFrame(slot + 2, slot + 3, isOpen ? Set.of() : Set.of(slot + 2));
      granted += isOpen ? 0 : 1;
      if (slot % schedule.periodSlots() == 0) {
        OpenSlotPolicy.Opening opening = policy.open(slot);
        for (int t = 0; t < waiting && !opening.slots().isEmpty(); t++) {
          if (random.nextDouble() < 1 / opening.spread()) {
            senders.merge(
                opening.slots().get(random.nextInt(opening.slots().size())), 1, Integer::sum);
          }
        }
      }
      int sent = senders.getOrDefault(slot, 0);
      int decoded = sent > 40 ? 0 : Math.min(4, sent);
      waiting -= policy.takeOutcome(slot, decoded, decoded < sent) ? decoded : 0;
    }

    // With two slots in five and four bursts in each, it would take 0.625 slots for each terminal.
    assertThat(slot).isLessThan(80 + (long) (0.85 * crowd));
    assertThat((double) granted / (double) slot).isGreaterThan(0.53);
  }
}
