package evenpass.simulator.fleet;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.session.Signalling;
import evenpass.agent.sleep.SleepSettings;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.common.budget.Airtime;
import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstKey;
import evenpass.common.error.WarningLog;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.common.wire.SleepState;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.field.ActivityMeter;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.RandomStream;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.transport.FleetLinks;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One device. It gets a new agent each time that it is switched on, and keeps its queue, its
 * airtime and its meter.
 */
final class SimulatedTerminal {
  /**
   * What the terminals of one process have in common.
   *
   * @param air gives each radio a consumer of its own for its events
   * @param salt makes the agents' sessions differ from those of another start with the same seed
   */
  record FleetParts(
      RunSetup setup,
      RunClock clock,
      FleetLinks links,
      SimulatedDownlink downlink,
      Supplier<Consumer<RadioEvent>> air,
      long salt,
      WarningLog warnings) {}

  private final int index;
  private final FleetParts shared;
  private final Loop loop;
  private final ActivityMeter meter;
  private final @Nullable MessageSource source;

  /** What its agents have stored of their airtime. */
  private Airtime stored = Airtime.NONE;

  SimulatedTerminal(int index, FleetParts shared, Loop loop) throws IOException {
    this.index = index;
    this.shared = shared;
    this.loop = loop;
    RunSetup setup = shared.setup();
    meter = new ActivityMeter(index, setup.field(), shared.clock(), setup.durationS());
    MessageSchedule messages = setup.messages();
    // A shard that is started again has new queues, as a terminal has whose disk was wiped.
    source =
        messages != null && messages.traffic().terminals().get(index)
            ? new MessageSource(messages, index, shared.salt() >>> 16, loop)
            : null;
  }

  int index() {
    return index;
  }

  /** Returns what the roster says of it. */
  Terminal entry() {
    return shared.setup().scenario().terminals().get(index);
  }

  Loop loop() {
    return loop;
  }

  ActivityMeter meter() {
    return meter;
  }

  RandomGenerator random(RandomStream stream, long occasion) {
    return stream.generator(shared.setup().scenario().run().seed(), index, occasion);
  }

  boolean isInView() {
    Timeline timeline = shared.setup().timeline();
    return timeline
        .inView(Math.min(shared.clock().currentSlot(), timeline.slots() - 1))
        .test(index);
  }

  boolean keepsAppointments() {
    return entry().sleeps() || shared.links().needsAppointments();
  }

  /** Starts making its messages, for a run that begins at this time of day. */
  void makeMessages(long beginMs) {
    if (source != null) {
      source.run(beginMs);
    }
  }

  void warnOfSlowLink() {
    shared
        .warnings()
        .warn(
            "the control link can't carry a terminal's messages, and drops some",
            "raise control.rate_bps or control.downlink_bps");
  }

  /** Makes an agent that has not been started. The occasion makes it differ from earlier ones. */
  AgentCore newAgent(Signalling signalling, int occasion, SleepState firstAppointments) {
    DeviceLoop clock =
        new DeviceLoop(
            loop, shared.clock(), shared.setup().field().clocks(), random(RandomStream.DRIFT, 0));
    AgentParts parts =
        AgentParts.of(
            clock,
            signalling,
            new SimulatedRadio(this, shared, clock, occasion),
            random(RandomStream.AGENT, occasion + shared.salt()));
    if (source != null) {
      Optional<BurstKey> key =
          shared.links().fleetKeys().map(keys -> new BurstKey(keys.credential(entry().id())));
      parts =
          parts.withQueue(
              source.queue(),
              shared.setup().scenario().usesRadioLink() ? BurstCheck.NONE : key.orElse(null));
    }
    if (keepsAppointments()) {
      parts =
          parts.withSleep(
              new SleepSettings(entry().sleeps(), firstAppointments, state -> {}, until -> {}));
    }
    LicenceSettings licence =
        new LicenceSettings(entry().licence(), entry().gainDbi(), stored, next -> stored = next);
    return new AgentCore(settings(), parts.withLicence(licence));
  }

  /** Where clocks drift, the tolerance must keep a burst inside even a short slot. */
  private AgentSettings settings() {
    RunSetup setup = shared.setup();
    int toleranceMs = AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS;
    if (setup.field().clocks().driftPpm() > 0) {
      toleranceMs = Math.max(1, Math.min(toleranceMs, setup.slotMs() / 5));
    }
    return new AgentSettings(
        entry().id(),
        setup.scenario().beam(),
        entry().ratedPowerDbm(),
        toleranceMs,
        TerminalStatus.DEFAULT_INTERVAL_MS);
  }
}
