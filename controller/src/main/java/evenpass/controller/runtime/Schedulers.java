package evenpass.controller.runtime;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.process.Plugins;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Spelling;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.schedule.lookahead.Lookahead;
import evenpass.controller.schedule.rules.ModeratedRule;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.controller.schedule.rules.ProportionalFair;
import evenpass.controller.schedule.rules.RoundRobin;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Finds a scheduler by its id, among those built in and those plugged in. */
public final class Schedulers {
  public static final String PAPER = PaperRule.ID;
  public static final String PAPER_MODERATED = ModeratedRule.ID;
  public static final String ROUND_ROBIN = RoundRobin.ID;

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
      String hint =
          Spelling.meant(id, all.keySet()).map("; did you mean '%s'?"::formatted).orElse(".");
      throw new BadInputException(
          "there is no scheduler %s%s Choose from %s"
              .formatted(Text.quote(id), hint, String.join(", ", all.keySet())));
    }
    return found;
  }

  public static Stream<Scheduler> builtIn(Scenario scenario) {
    return Stream.of(
        new Lookahead(scenario.rateModel()),
        new PaperRule(),
        new ModeratedRule(),
        new RoundRobin(),
        new ProportionalFair());
  }
}
