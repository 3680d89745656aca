package evenpass.controller;

import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.controller.visibility.Timeline;
import java.util.OptionalDouble;

/** Four terminals of the paper's scenario in closed loop, for tests that need many dispatchers. */
public final class SmallFleet {
  public static final Scenario SCENARIO = scenario();

  private static final Timeline TIMELINE = SCENARIO.timeline();

  private SmallFleet() {}

  /** Returns a dispatcher that has decided nothing yet, with everyone present. */
  public static Dispatcher dispatcher() {
    Dispatcher dispatcher =
        new Dispatcher(SCENARIO, TIMELINE.repeating(), new PaperRule(), Runnable::run);
    for (int terminal = 0; terminal < SCENARIO.terminals().size(); terminal++) {
      dispatcher.ledger().arrive(terminal, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    return dispatcher;
  }

  private static Scenario scenario() {
    Scenario paper = ScenarioFile.paper();
    return new Scenario(
        paper.name(),
        paper.beam(),
        paper.run(),
        paper.timing(),
        paper.bandwidthHz(),
        paper.hardware(),
        OptionalDouble.of(0.02),
        paper.terminals().subList(0, 4),
        paper.forecast(),
        paper.maxWaitS(),
        paper.consumption(),
        paper.field());
  }
}
