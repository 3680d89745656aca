package evenpass.simulator.report;

import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Result;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The batteries of a fleet that is run in one way. */
record BatteryChart(String name, Batteries batteries) {
  /** Returns Evenpass's if the draw is stated, and then ALOHA's if there are messages. */
  static List<BatteryChart> of(Result result, @Nullable AlohaResult aloha) {
    Optional<Batteries> other = Optional.ofNullable(aloha).map(best -> best.figures().batteries());
    // ALOHA has only the terminals that make messages, so the same ones are set beside it.
    Optional<Batteries> own =
        other.isPresent()
            ? Optional.ofNullable(result.messages()).map(MessageFigures::batteries)
            : result.batteries();
    return Stream.concat(
            own.stream().map(all -> new BatteryChart("Evenpass", all)),
            other.stream().map(all -> new BatteryChart("ALOHA", all)))
        .toList();
  }
}
