package evenpass.simulator.bench;

import evenpass.common.message.Encoding;
import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The processor time of an agent's process that is in touch, but is never in view. */
final class IdleBench {
  private static final double MOST_PERCENT = 0.5;
  private static final Duration SETTLING = Duration.ofSeconds(10);
  private static final Duration SPAN = Duration.ofSeconds(30);

  private IdleBench() {}

  static List<BenchResult> rows() throws Exception {
    return BenchLink.overEach(link -> List.of(row(link)));
  }

  private static BenchResult row(BenchLink link) throws Exception {
    Path folder = Command.folder().toAbsolutePath();
    Files.writeString(folder.resolve("far.csv"), "id,lat,lon\nnear,0,0\nfar,60,0\n");
    Controller.Builder builder =
        Controller.builder()
            .scenario(
                Files.writeString(
                    folder.resolve("far.yaml"), "scheduler: paper\nterminals: {file: far.csv}"));
    boolean coap = link.broker() == null;
    try (Controller controller =
            (coap
                    ? builder.listen("coap://127.0.0.1:0")
                    : builder.broker(link.broker().url(), Encoding.CBOR))
                .start();
        Program agent =
            Program.evenpass(
                folder,
                "agent",
                "--id",
                "far",
                coap ? "--controller" : "--broker",
                controller.url())) {
      agent.awaitLog("ready for grants");
      Thread.sleep(SETTLING.toMillis());
      Stopwatch stopwatch = new Stopwatch(agent.pid());
      Thread.sleep(SPAN.toMillis());
      double percent = stopwatch.percent();
      if (controller.status().figures().get("terminals_present") != 1) {
        throw new IOException("the agent has lost touch: " + agent.errors());
      }
      return new BenchResult(
          "An idle agent, " + link,
          "%.3f%% of a core".formatted(percent),
          "under " + MOST_PERCENT + "%",
          percent < MOST_PERCENT);
    }
  }
}
