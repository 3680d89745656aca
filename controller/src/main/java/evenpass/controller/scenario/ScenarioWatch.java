package evenpass.controller.scenario;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.input.FileStamp;
import evenpass.controller.scenario.input.ReadRetry;
import evenpass.controller.visibility.OrbitForecast;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices when a scenario, its roster or its orbit has changed on disk, and reads it again. */
public final class ScenarioWatch {
  private static final Logger LOG = LoggerFactory.getLogger(ScenarioWatch.class);

  private final Path file;

  /** The running scenario's own run may have been overridden by options. */
  private final Run firstStatedRun;

  private final ReadRetry retry = new ReadRetry();
  private List<Path> sources;
  private List<?> applied;
  private List<?> lastSeen;
  private volatile Optional<String> problem = Optional.empty();

  /** Make it before the first reading, so that no change slips in between. */
  public ScenarioWatch(Path file) {
    this.file = file;
    // A pipe can be read only once, so it is left for that reading and is not watched.
    sources = Files.isRegularFile(file) ? ScenarioFile.sources(file) : List.of();
    firstStatedRun = sources.isEmpty() ? Run.DEFAULT : ScenarioFile.statedRun(file);
    applied = stamps();
    lastSeen = applied;
  }

  /**
   * Looks at the files once. If they have changed, and have since stayed the same for one poll,
   * hands over the running scenario with their roster and orbit. A bad file is reported and changes
   * nothing, as is one that {@code reload} refuses.
   */
  public void poll(Scenario running, Consumer<Scenario> reload) {
    List<?> before = lastSeen;
    lastSeen = stamps();
    if (!lastSeen.equals(before)) {
      retry.reset();
      return;
    }
    if (lastSeen.equals(applied) && !retry.isDue()) {
      return;
    }
    Instant start =
        running.forecast() instanceof OrbitForecast orbit ? orbit.start() : Instant.EPOCH;
    reread(running, start, reload);
  }

  /**
   * Reads the files again whether or not they have changed, unless they can be read only once.
   *
   * @param start where the orbit starts, unless the scenario says
   */
  public void reread(Scenario running, Instant start, Consumer<Scenario> reload) {
    if (sources.isEmpty()) {
      return;
    }
    try {
      List<Path> named = ScenarioFile.sources(file);
      // A scenario that was cut short would otherwise pass for the paper's.
      if (named.size() != sources.size()) {
        throw new BadInputException(file + ": adding or dropping a file key needs a restart");
      }
      sources = named;
      lastSeen = stamps();
      applied = lastSeen;
      Scenario read = ScenarioFile.read(file, start);
      if (read.timing().slotMs() != running.timing().slotMs()
          || read.bandwidthHz() != running.bandwidthHz()) {
        throw new BadInputException(file + ": a change of slot_ms or bandwidth_hz needs a restart");
      }
      reload.accept(running.with(read.terminals(), read.forecast()));
      problem = Optional.empty();
      retry.reset();
      LOG.info("reloaded {}, with {} terminals", file, read.terminals().size());
      List<String> waiting = RestartSettings.changed(running.with(firstStatedRun), read);
      if (!waiting.isEmpty()) {
        String keys = String.join(", ", waiting);
        LOG.warn("{}: the change of {} needs a restart, and has no effect until then", file, keys);
      }
    } catch (BadInputException e) {
      applied = lastSeen;
      problem = Optional.of("The roster and the orbit stay as they were: " + e.getMessage());
      if (retry.failed(String.valueOf(e.getMessage()))) {
        LOG.warn("the roster and the orbit stay as they were: {}", e.getMessage());
      }
    }
  }

  /** Returns why the files on disk are not in force, if they aren't. Any thread may call it. */
  public Optional<String> problem() {
    return problem;
  }

  private List<Optional<FileStamp>> stamps() {
    return sources.stream().map(FileStamp::of).toList();
  }
}
