package evenpass.simulator.sweep;

import static java.util.Objects.requireNonNull;

import evenpass.simulator.output.Csv;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Result;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one way of access made of a run's messages.
 *
 * @param access Evenpass, ALOHA or CRDSA
 * @param settings null for Evenpass
 * @param violations of the safety rules, which only Evenpass has
 */
public record AccessResult(
    String access, MessageFigures figures, @Nullable AlohaSettings settings, long violations) {
  static final String EVENPASS = "Evenpass";

  static AccessResult of(Result simulated) {
    return new AccessResult(
        EVENPASS,
        requireNonNull(simulated.messages()),
        null,
        requireNonNull(simulated.simulation()).violations());
  }

  static AccessResult of(AlohaResult rival) {
    return new AccessResult(rival.variant().name(), rival.figures(), rival.settings(), 0);
  }

  /** Adds the columns that the files of a comparison share. */
  static <T> Csv<T> addColumns(Csv<T> csv, Function<T, AccessResult> result) {
    Function<T, MessageFigures> figures = row -> result.apply(row).figures();
    Function<T, @Nullable AlohaSettings> settings = row -> result.apply(row).settings();
    return csv.column("access", row -> result.apply(row).access().toLowerCase(Locale.ROOT))
        .column("messages", row -> figures.apply(row).counts().made())
        .column("delivered_share", row -> figures.apply(row).counts().deliveredShare())
        .column("on_time_share", row -> figures.apply(row).counts().onTimeShare())
        .column("median_delay_s", row -> figures.apply(row).delayS().median())
        .column("radiated_j_per_message", row -> figures.apply(row).radiatedJPerMessage())
        .column("drawn_j_per_message", row -> figures.apply(row).drawnJPerMessage())
        .column("median_battery_days", row -> figures.apply(row).medianBatteryDays())
        .column("repeats", settings, AlohaSettings::repeats)
        .column("window_slots", settings, AlohaSettings::windowSlots)
        .column("spacing_slots", settings, AlohaSettings::spacing)
        .column("packet_bytes", settings, AlohaSettings::packetBytes)
        .column("margin_db", settings, AlohaSettings::marginDb)
        .column("least_spare_db", settings, AlohaSettings::leastSpareDb)
        .column("redundancy", settings, AlohaSettings::redundancy);
  }
}
