package evenpass.simulator.result;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.RunVisibility;
import evenpass.simulator.contact.SnrFile;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.MessageTraffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MessageDeadlinesTest {
  @TempDir Path folder;

  /**
   * Slots are a second long. The terminal sees 100 to 219, 300 to 418, 500 to 699, and 800 to the
   * end.
   */
  @Test
  void aMessageIsDueAtTheEndOfTheNextWholePassOfTwoMinutes() throws IOException {
    IntPredicate inView =
        s -> (s >= 100 && s < 220) || (s >= 300 && s < 419) || (s >= 500 && s < 700) || s >= 800;
    String snrs =
        IntStream.range(0, 1000)
            .mapToObj(s -> s + "," + (inView.test(s) ? "5" : ""))
            .collect(Collectors.joining("\n", "slot,a\n", "\n"));
    Scenario scenario =
        SnrFile.scenario(Files.writeString(folder.resolve("snr.csv"), snrs), 1000, 1e6, 30);
    Timeline timeline = scenario.timeline();
    MessageSchedule schedule =
        new MessageSchedule(
            scenario,
            timeline,
            new MessageTraffic(
                1, 100, Double.POSITIVE_INFINITY, BitSet.valueOf(new long[] {1}), false, false));
    MessageDeadlines deadlines =
        new MessageDeadlines(schedule, new RunVisibility(timeline, 1), 1000);

    // One message is made in each 100 s. The first is due at 220 s, and the next four at 700 s.
    MessageArrivals arrivals = new MessageArrivals(schedule);
    arrivals.record(0, 0, 220_001);
    assertThat(deadlines.leastDelaysS(arrivals).median())
        .isEqualTo((double) (100_000 - schedule.createdMs(0, 0)) / 1000);
    assertThat(deadlines.delaysS(arrivals).median())
        .isEqualTo((double) (220_001 - schedule.createdMs(0, 0)) / 1000);
    arrivals.record(0, 1, 700_000);
    arrivals.record(0, 2, 600_000);
    arrivals.record(0, 3, 900_000);
    arrivals.record(0, 5, 900_000);
    assertThat(deadlines.count(arrivals)).isEqualTo(new MessageDeadlines.Counts(10, 10, 5, 5, 2));
  }
}
