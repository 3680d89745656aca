package evenpass.controller.runtime;

import evenpass.controller.inbox.MessageReader;
import evenpass.controller.operate.StateKeeper;
import evenpass.controller.page.PageAccess;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.recording.FlightRecorder;
import evenpass.controller.scenario.Run;
import evenpass.controller.schedule.Scheduler;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a flying controller is told, apart from its link. {@code Controller.Builder} describes each
 * setting. They are read only while the flight starts.
 */
public final class FlightSettings {
  public @Nullable Path scenarioFile;
  public @Nullable String satellite;

  /** Changes the scenario's settings as the options say. */
  public Function<Run, Run> overrides = run -> run;

  public @Nullable Scheduler scheduler;
  public @Nullable Receiver receiver;
  public @Nullable Path keys;
  public @Nullable Path stateFolder;
  public Duration stateInterval = Duration.ofSeconds(StateKeeper.DEFAULT_INTERVAL_S);
  public @Nullable InetSocketAddress metrics;
  public @Nullable PageAccess page;
  public @Nullable Path recordFolder;
  public long recordLimitBytes = (long) FlightRecorder.DEFAULT_LIMIT_MIB << 20;
  public @Nullable Path inboxFolder;

  /**
   * Who is handed the inbox's messages. Their names are kept in the inbox, and can never change.
   */
  public final Map<String, MessageReader.Factory> readers = new HashMap<>();

  /** Whether the flight ends after the scenario's passes. */
  public boolean finite;

  /** Whether an orbit is flown at the scenario's time and not the real one. */
  public boolean replay;

  public FlightSettings() {}
}
