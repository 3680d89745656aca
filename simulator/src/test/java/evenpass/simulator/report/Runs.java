package evenpass.simulator.report;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.rules.RoundRobin;
import evenpass.simulator.contact.SnrFile;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Small runs to report on. */
final class Runs {
  static final Baselines BASELINES = new Baselines(1e5, 1e5, 1e5, 2e5, List.of());

  private Runs() {}

  static Result plan(Scenario scenario) {
    return TestRuns.plan(scenario);
  }

  static Result plan(Path folder, String yaml) throws IOException {
    return plan(Tools.scenario(folder, "scheduler: paper\n" + yaml));
  }

  static Result simulate(Path folder, String yaml) throws IOException, InterruptedException {
    Scenario scenario = Tools.scenario(folder, "scheduler: paper\n" + yaml);
    return TestRuns.simulate(scenario);
  }

  /** Plans a table of SNRs in turns, with slots of one second. */
  static Result planSnrs(Path folder, String csv) throws IOException {
    Scenario scenario =
        SnrFile.scenario(Files.writeString(folder.resolve("snr.csv"), csv), 1000, 1e6, 30);
    return plan(scenario.with(scenario.run().withScheduler(RoundRobin.ID)));
  }

  static String html(Result result) throws IOException {
    StringWriter out = new StringWriter();
    RunReport.write(result, BASELINES, out);
    return out.toString();
  }
}
