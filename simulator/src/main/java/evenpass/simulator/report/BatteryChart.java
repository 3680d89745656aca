package evenpass.simulator.report;

import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The batteries of a fleet that is run in one way. */
record BatteryChart(String name, Batteries batteries) {
  /** Returns Evenpass's if the draw is stated, and then its rivals' if there are messages. */
  static List<BatteryChart> of(Result result, List<AlohaResult> rivals) {
    // The rivals have only the terminals that make messages, so the same ones are set beside them.
    Optional<Batteries> own =
        rivals.isEmpty()
            ? result.batteries()
            : Optional.ofNullable(result.messages()).map(MessageFigures::batteries);
    List<BatteryChart> charts = new ArrayList<>();
    own.ifPresent(all -> charts.add(new BatteryChart("Evenpass", all)));
    for (AlohaResult rival : rivals) {
      Batteries all = rival.figures().batteries();
      if (all != null) {
        charts.add(new BatteryChart(rival.variant().name(), all));
      }
    }
    return charts;
  }
}
