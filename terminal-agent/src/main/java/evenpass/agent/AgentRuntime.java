package evenpass.agent;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.coap.CoapThreads;
import evenpass.agent.queue.QueueFolder;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.session.IpSignalling;
import evenpass.agent.session.Signalling;
import evenpass.agent.sleep.AppointmentsFile;
import evenpass.agent.sleep.SleepSettings;
import evenpass.agent.sleep.SleepWorker;
import evenpass.agent.transmit.AirtimeFile;
import evenpass.agent.transmit.GuardedRadio;
import evenpass.common.budget.Licence;
import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstKey;
import evenpass.common.error.BadInputException;
import evenpass.common.keys.Credential;
import evenpass.common.time.RealLoop;
import evenpass.common.wire.SleepState;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs an {@link AgentCore} on real threads, sockets and files, and owns them. */
final class AgentRuntime implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AgentRuntime.class);

  private final RealLoop loop =
      new RealLoop("evenpass-agent", fault -> LOG.error("agent fault", fault));
  private final CoapThreads coap = new CoapThreads();

  /** It is null on the radio link, which has no socket. */
  private final @Nullable ControllerLink link;

  private final SleepWorker sleepWorker;
  private final @Nullable AirtimeFile airtime;
  final @Nullable QueueFolder queue;
  final AgentCore core;

  /** Checks the options and takes the queue's folder. */
  AgentRuntime(Agent.Builder options) throws IOException {
    options.link.check();
    Licence licence = options.licence.check();
    boolean keepsAppointments = options.sleeps || options.link.isConstellation();
    if (!options.sleeps && options.onSleep != null) {
      throw new BadInputException("--sleep-hook needs --sleep");
    }
    if (!keepsAppointments && options.appointments != null) {
      throw new BadInputException("--appointments needs --sleep, or more than one --controller");
    }
    Credential credential = options.link.readKey(options.id);
    AgentSettings settings =
        new AgentSettings(
            options.id,
            options.beam,
            options.maxPowerDbm,
            options.clockToleranceMs,
            options.statusIntervalMs);
    AppointmentsFile file =
        keepsAppointments
            ? AppointmentsFile.choose(options.appointments, options.queue, options.id)
            : null;
    SleepState sleepState = file == null ? SleepState.NONE : file.read();
    link = options.link.usesRadio ? null : options.link.newLink(settings, credential, coap);
    Signalling signalling =
        link == null
            ? options.link.newRadioSignalling(
                settings, credential, Objects.requireNonNullElse(options.licence.gainDbi, 0.0))
            : new IpSignalling(link);
    queue = options.queue == null ? null : new QueueFolder(options.queue, options.queueLimitBytes);
    airtime =
        options.queue != null && licence.limitsAirtime() ? new AirtimeFile(options.queue) : null;
    sleepWorker = new SleepWorker(file, queue, options.onSleep);
    AgentParts parts =
        AgentParts.of(loop, signalling, new GuardedRadio(options.radio), new SecureRandom());
    if (queue != null) {
      // On the radio link one check covers the status and the messages.
      BurstCheck check =
          link == null ? BurstCheck.NONE : credential == null ? null : new BurstKey(credential);
      parts = parts.withQueue(queue.queue(), check);
    }
    if (keepsAppointments) {
      parts =
          parts.withSleep(
              new SleepSettings(options.sleeps, sleepState, sleepWorker::store, this::runHook));
    }
    try {
      core =
          new AgentCore(
              settings, parts.withLicence(options.licence.settings(airtime, loop.wallMs())));
    } catch (BadInputException e) {
      closeParts();
      throw e;
    }
  }

  /** Closes everything if the link can't be opened. */
  void start() throws IOException {
    try {
      core.start();
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
    if (queue != null) {
      queue.start();
    }
  }

  @Override
  public void close() {
    loop.execute(core::stop);
    closeParts();
  }

  private void closeParts() {
    loop.close();
    if (link != null) {
      link.close();
    }
    coap.close();
    sleepWorker.close();
    if (airtime != null) {
      airtime.close();
    }
    if (queue != null) {
      queue.close();
    }
  }

  private void runHook(Instant wake) {
    sleepWorker.runHook(wake, core::asleepUntil);
  }
}
