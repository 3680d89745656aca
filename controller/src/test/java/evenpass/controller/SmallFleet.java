package evenpass.controller;

import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;

/** Four terminals of the paper's scenario in closed loop, for tests that need many dispatchers. */
public final class SmallFleet {
  public static final Scenario SCENARIO = scenario();

  private static final Timeline TIMELINE = SCENARIO.timeline();

  private SmallFleet() {}

  /** Returns a dispatcher that has decided nothing yet, with everyone present. */
  public static Dispatcher dispatcher() {
    return everyonePresent(
        dispatcher(SCENARIO, TIMELINE.repeating(), new PaperRule(), Runnable::run));
  }

  /** Returns a dispatcher for a new fleet in which nobody is present. */
  public static Dispatcher dispatcher(
      Scenario scenario, Contacts contacts, Scheduler scheduler, Executor planning) {
    return new Dispatcher(scenario, contacts, new Fleet(scenario), scheduler, planning, () -> 0);
  }

  /** Returns a new fleet of these terminals, with the paper's hardware. */
  public static Fleet of(List<Terminal> roster) {
    Scenario paper = ScenarioFile.paper();
    return new Fleet(paper.with(roster, paper.forecast()));
  }

  public static Dispatcher everyonePresent(Dispatcher dispatcher) {
    for (int terminal = 0; terminal < dispatcher.fleet().terminals().length; terminal++) {
      arrive(dispatcher.fleet(), terminal, Double.POSITIVE_INFINITY);
    }
    return dispatcher;
  }

  /** Has an agent that never sleeps report that it is ready, with this backlog. */
  public static void arrive(Fleet fleet, int terminal, double backlogBits) {
    fleet.arrive(
        fleet.terminals()[terminal], Double.POSITIVE_INFINITY, Backlog.of(backlogBits), false);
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
