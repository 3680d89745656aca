package evenpass.controller.scenario;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The settings of a scenario that a running controller doesn't take up. */
final class RestartSettings {
  private RestartSettings() {}

  /** Returns the keys of those that differ. */
  static List<String> changed(Scenario before, Scenario after) {
    Map<String, Object> old = byKey(before);
    return byKey(after).entrySet().stream()
        .filter(setting -> !setting.getValue().equals(old.get(setting.getKey())))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Map<String, Object> byKey(Scenario scenario) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("scheduler", scenario.run().scheduler());
    settings.put("n_sic", scenario.run().nSic());
    settings.put("seed", scenario.run().seed());
    settings.put("steps", scenario.run().steps());
    settings.put("orbit.hours", scenario.run().hours());
    settings.put("guard_ms", scenario.timing().guardUs());
    settings.put("frame_slots", scenario.timing().frameSlots());
    settings.put("lead_ms", scenario.timing().leadMs());
    settings.put("beam.id", scenario.beam());
    settings.put("terminals.power_step_db", scenario.hardware().powerStepDb());
    settings.put("terminals.min_power_dbm", scenario.hardware().minPowerDbm());
    settings.put("receiver.residual", scenario.hardware().residual());
    settings.put("receiver.rates", modes(scenario.hardware().rates()));
    settings.put("adapt", scenario.targetErrorRate());
    settings.put("control.link", scenario.usesRadioLink());
    settings.put("control.downlink_bps", scenario.radioSchedule().map(RadioSchedule::downlinkBps));
    return settings;
  }

  private static List<List<Double>> modes(@Nullable RateTable rates) {
    return rates == null
        ? List.of()
        : IntStream.rangeClosed(1, rates.modes())
            .mapToObj(mode -> List.of(rates.rateBpsHz(mode), rates.threshold(mode)))
            .toList();
  }
}
