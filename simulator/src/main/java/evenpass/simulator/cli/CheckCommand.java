package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.input.Errors;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.air.Uplinks;
import evenpass.simulator.field.Field;
import evenpass.simulator.mission.Survey;
import evenpass.simulator.mission.SurveyPrinter;
import evenpass.simulator.run.RunCheck;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Checks a scenario without flying it. */
@Command(
    name = "check",
    description = "Lists a scenario's problems, and prints its link budget, coverage and capacity.")
final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "SCENARIO", description = "A scenario file.")
  private Path file = Path.of("");

  @Override
  public Integer call() {
    try {
      check();
      return 0;
    } catch (BadInputException e) {
      // Other commands show only the first errors of each file.
      throw new BadInputException(String.join("\n", e.errors()));
    }
  }

  private void check() {
    Scenario scenario = ScenarioFile.read(file, now(), CheckCommand::checkSchedulerAndField);
    Errors errors = new Errors();
    if (scenario.forecast() instanceof OrbitForecast orbit) {
      // A run by the hour accepts a satellite that never rises.
      errors.attempt(() -> orbit.coming(orbit.start(), 1));
    }
    Survey survey = new Survey(scenario);
    new SurveyPrinter(survey, out()).print();
    warnOfOtherFlights(scenario);
    if (survey.seesAnyone() && !survey.hearsAnyone()) {
      errors.add(
          new BadInputException(
              file + ": every terminal is always too weak for the modem; see the link budget"));
    }
    RunCheck.noteErrors(scenario, errors);
    errors.throwIfAny();
    println(file + " can be flown.");
  }

  private static void checkSchedulerAndField(Section root, List<Terminal> terminals) {
    root.read("scheduler", CheckCommand::scheduler);
    Field.read(root.section("field"), terminals);
  }

  private static Scheduler scheduler(Value name) {
    Scenario paper = ScenarioFile.paper();
    Scenario named = paper.with(paper.run().withScheduler(name.id()));
    try {
      return Schedulers.forScenario(named);
    } catch (BadInputException e) {
      throw name.error("is wrong: " + e.getMessage());
    }
  }

  /** These would stop a flight that the file allows, but doesn't ask for. */
  private void warnOfOtherFlights(Scenario scenario) {
    if (scenario.run().hours().isEmpty()) {
      try {
        Uplinks.checkCarriers(scenario);
      } catch (BadInputException e) {
        println("Warning: with --hours this is refused: " + e.getMessage());
      }
    }
    Satellite satellite = scenario.satellite().orElse(null);
    if (satellite != null && satellite.at(Instant.now()).isEmpty()) {
      printf(
          "Warning: by its elements, %s is not in orbit today, so 'controller' needs newer ones, or"
              + " --replay.%n",
          satellite.name());
    }
  }
}
