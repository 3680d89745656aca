package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.sleep.SleepSettings;
import evenpass.common.time.Loop;
import evenpass.common.wire.SleepState;
import evenpass.simulator.fleet.MemoryStore;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A sleeping agent with a queue, whose control link works only while the satellite is in view. */
final class SleepingSensor {
  private final VirtualFlight flight;
  private final Radio air;
  private final String id;
  private final Predicate<Instant> inView;
  private final MemoryStore disk = new MemoryStore(7);
  private MessageQueue queue;
  private long awakeSinceMs;
  private Runnable alarm = () -> {};
  private long suspendedMs;

  /** What is on its disk. */
  SleepState stored;

  /** How far its clock is ahead. It is set right when the radio wakes, as by GNSS. */
  long clockErrorMs;

  boolean isClockNeverSet;
  boolean isRadioBroken;
  int uplinkDelayMs;

  long awakeMs;
  final List<Instant> statuses = new ArrayList<>();
  final List<Instant> hookTimes = new ArrayList<>();

  SleepingSensor(
      VirtualFlight flight,
      PayloadAir air,
      String id,
      Predicate<Instant> inView,
      SleepState installed) {
    this.flight = flight;
    this.air = air.radio(id);
    this.id = id;
    this.inView = inView;
    stored = installed;
  }

  void start() throws IOException {
    queue = new MessageQueue(disk, MessageQueue.DEFAULT_LIMIT_BYTES);
    awakeSinceMs = flight.time.wallMs();
    flight.startAgent(
        id,
        new MeteredRadio(),
        parts ->
            AgentParts.of(
                    new HostLoop(), new LinkInView(flight.link(id)), parts.radio(), parts.random())
                .withQueue(queue, null)
                .withSleep(
                    new SleepSettings(true, stored, state -> stored = state, hookTimes::add)));
    flight.time.advance(0);
  }

  void send(boolean isUrgent, long expiresMs) throws IOException {
    assertThat(queue.add(List.of(new NewMessage(new byte[100], isUrgent, expiresMs)))).isOne();
  }

  void send() throws IOException {
    send(false, NewMessage.NEVER);
  }

  int waiting() {
    return queue.messages().size();
  }

  List<Instant> statusesOutOfView() {
    return statuses.stream().filter(inView.negate()).toList();
  }

  /** Suspends the host until a time. Its steady clock stands still, and its timers with it. */
  void suspendUntil(Instant end) {
    suspendedMs += end.toEpochMilli() - flight.time.wallMs();
    flight.runUntil(end);
    alarm.run();
  }

  private Instant now() {
    return Instant.ofEpochMilli(flight.time.wallMs());
  }

  private final class HostLoop implements Loop {
    @Override
    public long wallMs() {
      return flight.time.wallMs() + clockErrorMs;
    }

    @Override
    public long steadyMs() {
      return flight.time.steadyMs() - suspendedMs;
    }

    @Override
    public void after(long delayMs, Runnable task) {
      long dueMs = steadyMs() + delayMs;
      flight
          .time
          .unsuspended()
          .after(
              delayMs,
              () -> {
                if (steadyMs() < dueMs) {
                  after(dueMs - steadyMs(), task);
                } else {
                  task.run();
                }
              });
    }

    @Override
    public void setAlarm(long wallMs, Runnable task) {
      alarm = () -> flight.time.unsuspended().after(wallMs - wallMs(), task);
    }
  }

  private final class MeteredRadio extends QuietRadio {
    @Override
    public int maxPayloadBytes() {
      return air.maxPayloadBytes();
    }

    @Override
    public void arm(Burst burst, byte[] payload) throws IOException {
      air.arm(burst, payload);
    }

    @Override
    public void sleep(Instant until) {
      awakeMs += flight.time.wallMs() - awakeSinceMs;
    }

    @Override
    public void open() throws IOException {
      checkRadio();
    }

    @Override
    public void wake() throws IOException {
      checkRadio();
      awakeSinceMs = flight.time.wallMs();
      if (!isClockNeverSet) {
        flight.time.unsuspended().after(2000, () -> clockErrorMs = 0);
      }
    }

    private void checkRadio() throws IOException {
      if (isRadioBroken) {
        throw new IOException("no device");
      }
    }
  }

  private final class LinkInView implements ControllerLink {
    private final ControllerLink link;

    LinkInView(ControllerLink link) {
      this.link = link;
    }

    @Override
    public void open(Listener listener) throws IOException {
      link.open(listener);
    }

    @Override
    public void send(byte[] status) {
      statuses.add(now());
      if (inView.test(now())) {
        flight.time.after(uplinkDelayMs, () -> link.send(status));
      }
    }

    @Override
    public void close() {
      link.close();
    }
  }
}
