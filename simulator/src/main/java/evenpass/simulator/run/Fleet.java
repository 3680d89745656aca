package evenpass.simulator.run;

import evenpass.agent.gate.AgentCore;
import evenpass.agent.gate.AgentSettings;
import evenpass.agent.gate.ControllerLink;
import evenpass.common.fault.Text;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Daemons;
import evenpass.common.time.Loop;
import evenpass.controller.forecast.Terminal;
import evenpass.controller.forecast.Timeline;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.Air;
import evenpass.simulator.air.SimulatedRadio;
import evenpass.simulator.field.DeviceLoop;
import evenpass.simulator.field.Dice;
import evenpass.simulator.field.FaultyLink;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.RunClock;
import evenpass.simulator.transport.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.DoubleStream;

/**
 * The agents of a simulation, each with a link and a radio of its own. It runs on the fleet's loop.
 */
final class Fleet implements AutoCloseable {
  private static final int CLOSING_THREADS = 32;

  private final Scenario scenario;
  private final Timeline timeline;
  private final Field field;
  private final Loop loop;
  private final RunClock clock;
  private final Network network;
  private final Air air;
  private final Map<Integer, AgentCore> running = new HashMap<>();
  private final List<AgentCore> everStarted = new ArrayList<>();
  private final Queue<ControllerLink> links = new ConcurrentLinkedQueue<>();

  Fleet(
      Scenario scenario,
      Timeline timeline,
      Field field,
      Loop loop,
      RunClock clock,
      Network network,
      Air air) {
    this.scenario = scenario;
    this.timeline = timeline;
    this.field = field;
    this.loop = loop;
    this.clock = clock;
    this.network = network;
    this.air = air;
  }

  /** Tells whether a terminal can be in touch before the run begins. */
  boolean isThereAtFirst(int terminal) {
    return field.devices().isOn(terminal, 0)
        && (!field.controlLink().inViewOnly() || timeline.snr(0, terminal) > 0);
  }

  /** Starts the agents that are on at a time of the run, and stops those that are not. */
  void switchAgents(double timeS) {
    for (int terminal = 0; terminal < scenario.terminals().size(); terminal++) {
      boolean on = field.devices().isOn(terminal, timeS);
      if (on && !running.containsKey(terminal)) {
        running.put(terminal, start(terminal));
      } else if (!on) {
        Optional.ofNullable(running.remove(terminal)).ifPresent(AgentCore::stop);
      }
    }
  }

  /** Sets up the comings and goings of a run that begins at this time. */
  void followScript(long beginMs) {
    Field.Devices devices = field.devices();
    DoubleStream.of(
            devices.beforeJoining().untilS(), devices.away().fromS(), devices.away().untilS())
        .filter(timeS -> timeS > 0 && Double.isFinite(timeS))
        .forEach(
            timeS ->
                loop.after(
                    beginMs + (long) (timeS * 1000) - loop.wallMs(), () -> switchAgents(timeS)));
  }

  long lateGrants() {
    return everStarted.stream().mapToLong(AgentCore::lateGrants).sum();
  }

  /**
   * Closes the links side by side, since each may wait for its peer. Call it after the loop ends.
   */
  @Override
  public void close() {
    ExecutorService closers =
        Executors.newFixedThreadPool(CLOSING_THREADS, Daemons.named("evenpass-close"));
    CompletableFuture.allOf(
            links.stream()
                .map(link -> CompletableFuture.runAsync(link::close, closers))
                .toArray(CompletableFuture<?>[]::new))
        .join();
    closers.shutdown();
  }

  private AgentCore start(int index) {
    Terminal terminal = scenario.terminals().get(index);
    long seed = scenario.run().seed();
    int occasion = everStarted.size();
    DeviceLoop device =
        new DeviceLoop(loop, clock, field.clocks(), Dice.DRIFT.roll(seed, index, 0));
    try {
      ControllerLink link =
          new FaultyLink(
              network.agentLink(terminal.id()),
              field.controlLink(),
              loop,
              () -> timeline.snr(Math.min(clock.currentSlot(), timeline.slots() - 1), index) > 0,
              dice -> dice.roll(seed, index, occasion));
      links.add(link);
      AgentCore agent =
          new AgentCore(
              settings(terminal),
              device,
              link,
              new SimulatedRadio(
                  index, terminal.maxPowerDbm(), field.devices(), clock, device, air),
              Dice.AGENT.roll(seed, index, occasion));
      agent.start();
      everStarted.add(agent);
      return agent;
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("can't start agent " + terminal.id() + ": " + Text.reason(e), e));
    }
  }

  /** Where clocks drift, the tolerance must keep a burst inside even a short slot. */
  private AgentSettings settings(Terminal terminal) {
    int toleranceMs = AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS;
    if (field.clocks().driftPpm() > 0) {
      toleranceMs = Math.max(1, Math.min(toleranceMs, scenario.timing().slotMs() / 5));
    }
    return new AgentSettings(
        terminal.id(),
        scenario.beam(),
        terminal.maxPowerDbm(),
        toleranceMs,
        TerminalStatus.DEFAULT_INTERVAL_MS);
  }
}
