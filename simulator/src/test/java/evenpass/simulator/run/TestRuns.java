package evenpass.simulator.run;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.result.Result;

/** Plans and simulates a scenario as the commands do, but with no checks, baselines or files. */
public final class TestRuns {
  private TestRuns() {}

  public static RunSetup setup(Scenario scenario) {
    return RunSetup.of(scenario, RunContacts.of(scenario)).withMessages(1);
  }

  /** The timeline may be another scenario's, which saves a search. */
  public static RunSetup setup(Scenario scenario, Timeline timeline) {
    return RunSetup.of(scenario, RunContacts.of(scenario, timeline)).withMessages(1);
  }

  public static Result plan(Scenario scenario) {
    return Planning.run(setup(scenario), slot -> {});
  }

  public static Result plan(Scenario scenario, Timeline timeline) {
    return Planning.run(setup(scenario, timeline), slot -> {});
  }

  public static Result simulate(Scenario scenario) {
    return Simulation.virtual(setup(scenario));
  }

  public static Result simulate(Scenario scenario, Timeline timeline) {
    return Simulation.virtual(setup(scenario, timeline));
  }
}
