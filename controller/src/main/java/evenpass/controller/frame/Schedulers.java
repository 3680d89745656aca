package evenpass.controller.frame;

import evenpass.common.fault.BadInputException;
import evenpass.common.fault.Plugins;
import evenpass.common.fault.Text;
import evenpass.controller.input.Spelling;
import evenpass.controller.lookahead.Lookahead;
import evenpass.controller.rules.ModeratedRule;
import evenpass.controller.rules.PaperRule;
import evenpass.controller.rules.ProportionalFair;
import evenpass.controller.rules.RoundRobin;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Scheduler;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Finds a scheduler by its id, among those built in and those plugged in. */
public final class Schedulers {
  private Schedulers() {}

  /** Returns a new instance of the scenario's scheduler. */
  public static Scheduler forScenario(Scenario scenario) {
    Map<String, Scheduler> all = new LinkedHashMap<>();
    Stream.concat(
            builtIn(scenario),
            Plugins.byId(ServiceLoader.load(Scheduler.class), Scheduler::id).values().stream())
        .forEach(scheduler -> all.putIfAbsent(scheduler.id().toLowerCase(Locale.ROOT), scheduler));
    String id = scenario.run().scheduler();
    Scheduler found = all.get(id.toLowerCase(Locale.ROOT));
    if (found == null) {
      throw new BadInputException(
          "there is no scheduler "
              + Text.quote(id)
              + "; did you mean '"
              + Spelling.nearest(id, all.keySet())
              + "'? Choose from "
              + String.join(", ", all.keySet()));
    }
    return found;
  }

  public static Stream<Scheduler> builtIn(Scenario scenario) {
    return Stream.of(
        new Lookahead(scenario.modem()),
        new PaperRule(),
        new ModeratedRule(),
        new RoundRobin(),
        new ProportionalFair());
  }
}
