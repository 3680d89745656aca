package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import evenpass.common.message.Encoding;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.WireCodec;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.page.TerminalState;
import evenpass.simulator.fleet.MemoryStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A terminal that is always in view, and whose agent sends at most 36 bursts an hour. */
@Tag("slow")
class LicenceFlightTest {
  private static final String ID = "t000";

  private final VirtualFlight flight = new VirtualFlight(Missions.START);
  private final PayloadAir air = new PayloadAir(flight, 1000);
  private MessageQueue queue;

  @TempDir Path folder;

  @AfterEach
  void stop() {
    flight.stop();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", duty_cycle: 0.01", ", duty_cycle: 0.5"})
  void noGrantIsWastedAndNobodyIsBlamedWhateverTheScenarioSays(String limit) throws IOException {
    startController(limit);
    startAgent(UnaryOperator.identity());
    flight.time.advance(3_000_000);
    assertThat(air.sentBytes).hasSize(36);
    assertThat(grants()).isEqualTo(36);
    assertThat(flight.explain(ID).state()).isEqualTo(TerminalState.THROTTLED);
    assertThat(flight.explain(ID).why()).contains("duty cycle");
    assertThat(flight.problems()).isEmpty();

    flight.time.advance(1_500_000);
    assertThat(queue.messages()).isEmpty();
  }

  @Test
  void aControllerThatStartsAgainLearnsWhatIsLeftFromTheAgent() throws IOException {
    startController(", duty_cycle: 0.01");
    startAgent(UnaryOperator.identity());
    while (grants() < 20) {
      flight.time.advance(1000);
    }
    flight.stop();
    startController(", duty_cycle: 0.01");
    flight.time.advance(3_000_000);
    assertThat(air.sentBytes).hasSize(36);
    assertThat(grants()).isEqualTo(36);
  }

  /** Such a controller is one of an earlier release, which ignores the status's airtime. */
  @Test
  void aControllerThatIgnoresTheLimitsIsStoppedByTheBacklog() throws IOException {
    startController("");
    startAgent(WithoutAirtime::new);
    flight.time.advance(3_000_000);
    assertThat(air.sentBytes).hasSize(36);
    assertThat(grants()).isBetween(36L, 38L);
    assertThat(flight.diagnoses()).noneMatch(Diagnosis::suspended);

    flight.time.advance(1_500_000);
    assertThat(queue.messages()).isEmpty();
  }

  private long grants() {
    return flight.plans.stream().mapToLong(plan -> plan.bursts().size()).sum();
  }

  private void startController(String limit) throws IOException {
    flight.inbox = folder.resolve("inbox");
    String yaml = "slot_ms: 1000\nsteps: 100\nterminals: {grid: 1" + limit + "}";
    flight.start(Files.writeString(folder.resolve("s.yaml"), yaml), 0, null);
  }

  /** Its 50 messages take about one burst each, since the radio takes no more. */
  private void startAgent(UnaryOperator<ControllerLink> link) throws IOException {
    queue = new MessageQueue(new MemoryStore(7), MessageQueue.DEFAULT_LIMIT_BYTES);
    for (int i = 0; i < 50; i++) {
      queue.add(List.of(new NewMessage(new byte[200], false, NewMessage.NEVER)));
    }
    Radio unlimited = air.radio(ID);
    Radio radio =
        new QuietRadio() {
          @Override
          public int maxPayloadBytes() {
            return 225;
          }

          @Override
          public void arm(Burst burst, byte[] payload) throws IOException {
            unlimited.arm(burst, payload);
          }
        };
    LicenceSettings licence =
        new LicenceSettings(new Licence(0.01, 43), 3, Airtime.NONE, airtime -> {});
    flight.startAgent(
        ID,
        radio,
        parts ->
            AgentParts.of(parts.loop(), link.apply(flight.link(ID)), radio, parts.random())
                .withQueue(queue, null)
                .withLicence(licence));
  }

  private record WithoutAirtime(ControllerLink link) implements ControllerLink {
    @Override
    public void open(Listener listener) throws IOException {
      link.open(listener);
    }

    @Override
    public void send(byte[] bytes) {
      try {
        ExtendedStatus all = WireCodec.decodeTerminalStatus(bytes);
        link.send(
            WireCodec.encode(
                new ExtendedStatus(all.status(), all.queue(), all.sleep(), all.isClockUndecided()),
                Encoding.CBOR));
      } catch (MalformedMessageException e) {
        throw new AssertionError(e);
      }
    }

    @Override
    public void close() {
      link.close();
    }
  }
}
