package evenpass.controller.runtime;

import evenpass.controller.inbox.MessageReader;
import evenpass.controller.page.PageAccess;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.recording.RecordSettings;
import evenpass.controller.scenario.Run;
import evenpass.controller.schedule.Scheduler;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a flying controller is told, apart from its link. {@code Controller.Builder} describes each.
 *
 * @param overrides changes the scenario's settings as the options say
 * @param readers who is handed the inbox's messages, by name
 * @param finite whether it ends after the scenario's passes
 * @param replay whether an orbit is flown at the scenario's time and not the real one
 */
public record FlightSettings(
    @Nullable Path scenarioFile,
    @Nullable String satellite,
    Function<Run, Run> overrides,
    @Nullable Scheduler scheduler,
    @Nullable Receiver receiver,
    @Nullable Path keys,
    @Nullable Path stateFolder,
    Duration stateInterval,
    @Nullable InetSocketAddress metrics,
    @Nullable PageAccess page,
    @Nullable RecordSettings recording,
    @Nullable Path inboxFolder,
    Map<String, MessageReader.Factory> readers,
    boolean finite,
    boolean replay) {}
