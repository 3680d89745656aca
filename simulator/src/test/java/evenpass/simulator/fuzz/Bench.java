package evenpass.simulator.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.session.AgentSettings;
import evenpass.common.burst.BurstFormat;
import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.PacketCounter;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.WireCodec;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.FleetLink;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.ControllerParts;
import evenpass.simulator.endtoend.DefaultSettings;
import evenpass.simulator.fleet.MemoryStore;
import evenpass.simulator.run.MemoryInbox;
import evenpass.simulator.transport.VirtualNetwork;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.time.Instant;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A controller and a ready agent at the time of the examples in docs/protocol.md, with their id and
 * session, so that a message which is much like them gets deep into both.
 */
final class Bench implements ControllerLink, Radio {
  private static final Instant NOW = Instant.ofEpochMilli(1_800_000_000_000L);
  private static final String ID = "t000";
  private static final int SESSION = 0xbeef;
  private static final double LIMIT_DBM = 39;
  private static final int WARM_UP_MS = 200;

  private static final Scenario PAPER = ScenarioFile.paper();
  private static final Scenario SCENARIO =
      PAPER.with(PAPER.terminals().subList(0, 2), PAPER.forecast());

  private static final class FixedSession implements RandomGenerator {
    @Override
    public long nextLong() {
      return 0;
    }

    @Override
    public int nextInt(int origin, int bound) {
      return SESSION;
    }
  }

  private final VirtualLoop time = new VirtualLoop(NOW.minusMillis(WARM_UP_MS));
  private final VirtualNetwork network = new VirtualNetwork(time);
  private final ControllerLink link = network.agentLink(ID, PacketCounter.NONE);
  private final ControllerCore controller;
  private FleetLink.StatusHandler handler;
  private Listener agentEnd;

  Bench(boolean hasQueue) throws IOException {
    FleetLink fleet =
        new FleetLink() {
          @Override
          public void open(StatusHandler opened) {
            handler = opened;
            network.open(opened);
          }

          @Override
          public void publish(ExtendedGrants grants) {
            network.publish(grants);
          }

          @Override
          public void close() {
            network.close();
          }
        };
    MessageIntake intake =
        new MessageIntake(new MemoryInbox(message -> {}), null, time, Runnable::run);
    controller =
        new ControllerCore(
            SCENARIO,
            new PaperRule(),
            new ControllerParts(time, Runnable::run, Runnable::run, fleet, plan -> {}, intake));
    controller.load(SCENARIO, SCENARIO.timeline().repeating());
    controller.openLink();
    AgentSettings settings = DefaultSettings.agent(ID, SCENARIO.beam(), LIMIT_DBM);
    AgentParts parts = AgentParts.of(time, this, this, new FixedSession());
    AgentCore agent = new AgentCore(settings, hasQueue ? parts.withQueue(queue(), null) : parts);
    agent.start();
    time.advance(WARM_UP_MS);
    assertThat(agent.state()).isEqualTo(TerminalStatus.State.READY);
  }

  void tellAgent(byte[] bytes) {
    agentEnd.onGrants().accept(bytes);
    agentEnd.onReply().accept(bytes);
  }

  void tellController(ExtendedStatus status) {
    handler.take("t001", status).reply().ifPresent(reply -> WireCodec.encode(reply, Encoding.CBOR));
  }

  /** Publishes a frame and a status. Whatever a core throws comes out of here. */
  void run() throws MalformedMessageException {
    Timing timing = SCENARIO.timing();
    controller.begin(timing.slotAfter(time.wallMs() + timing.leadMs()));
    controller.keepPublishingStatus();
    time.advance(timing.slotMs());
    Codec.decodeControllerStatus(Codec.encode(controller.status(), Encoding.JSON));
  }

  @Override
  public void open(Listener listener) throws IOException {
    agentEnd = listener;
    link.open(listener);
  }

  @Override
  public void send(byte[] status) {
    link.send(status);
  }

  @Override
  public String id() {
    return "bench";
  }

  @Override
  public void arm(Burst burst) {
    assertThat(burst.powerDbm()).isLessThanOrEqualTo(LIMIT_DBM);
    assertThat(burst.duration()).isPositive();
    assertThat(burst.start().toEpochMilli()).isGreaterThanOrEqualTo(time.wallMs());
  }

  @Override
  public int maxPayloadBytes() {
    return BurstFormat.MAX_BURST_BYTES;
  }

  @Override
  public void arm(Burst burst, byte[] payload) {
    assertThat(8L * payload.length).isLessThanOrEqualTo(burst.payloadBits());
    arm(burst);
  }

  @Override
  public void disarm() {}

  @Override
  public void close() {}

  private static MessageQueue queue() throws IOException {
    MessageQueue queue = new MessageQueue(new MemoryStore(7), MessageQueue.DEFAULT_LIMIT_BYTES);
    queue.add(
        IntStream.range(0, 8)
            .mapToObj(i -> new NewMessage(new byte[400 * i], i == 3, NewMessage.NEVER))
            .toList());
    return queue;
  }
}
