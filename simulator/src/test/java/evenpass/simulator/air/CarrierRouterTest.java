package evenpass.simulator.air;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.time.RunClock;
import evenpass.virtualtime.VirtualLoop;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One terminal under two satellites, of which the first has granted it slot 5. */
class CarrierRouterTest {
  private static final long FIRST_HZ = 400_000_000;
  private static final long SECOND_HZ = 401_000_000;

  private final Scenario scenario = ScenarioFile.paper();
  private final VirtualLoop loop = new VirtualLoop(Instant.EPOCH);
  private final RunClock clock = new RunClock(() -> Instant.ofEpochMilli(loop.wallMs()), 50);
  private final Air first = air();
  private final Air second = air();
  private final Consumer<RadioEvent> radio =
      new CarrierRouter(Map.of(FIRST_HZ, first, SECOND_HZ, second), loop, clock, first.receiver())
          .connectRadio();

  @BeforeEach
  void grant() {
    clock.begin(0);
    first.expect(
        new SlotPlan(
            5, Instant.ofEpochMilli(250), List.of(new SlotPlan.Entry("t000", 40, 0, 3, 100, 0))));
    loop.advance(1);
  }

  @Test
  void aBurstOnTheGrantedCarrierIsDecoded() {
    send(FIRST_HZ);
    assertThat(violations()).isEmpty();
    assertThat(first.records()).singleElement().matches(BurstRecord::decoded);
  }

  @Test
  void aBurstOnAnotherSatellitesCarrierIsOutOfTurnThere() {
    send(SECOND_HZ);
    assertThat(violations())
        .singleElement()
        .asString()
        .contains(Violation.OUT_OF_TURN.description());
    assertThat(first.records()).noneMatch(BurstRecord::decoded);
  }

  @Test
  void aBurstOnNobodysCarrierIsAViolation() {
    send(399_000_000);
    assertThat(violations())
        .singleElement()
        .asString()
        .contains(Violation.WRONG_CARRIER.description());
  }

  @Test
  void twoBurstsAtOnceAreAViolation() {
    send(FIRST_HZ);
    send(SECOND_HZ);
    assertThat(violations()).anyMatch(each -> each.contains(Violation.TWO_AT_ONCE.description()));
  }

  @Test
  void aBurstThatIsDisarmedDoesNoHarm() {
    send(SECOND_HZ);
    radio.accept(new RadioEvent.Disarmed(0, clock.nowUs()));
    send(FIRST_HZ);
    assertThat(violations()).isEmpty();
  }

  private void send(long carrierHz) {
    radio.accept(new RadioEvent.Tuned(carrierHz));
    radio.accept(new RadioEvent.Sent(new Transmission(0, 40, 100, 0), 250_000, 50_000));
  }

  private List<String> violations() {
    loop.advance(1000);
    return Stream.of(first, second).flatMap(air -> air.receiver().examples().stream()).toList();
  }

  private Air air() {
    return new Air(TestRuns.setup(scenario), 0, Long.MAX_VALUE, loop, clock, packet -> {});
  }
}
