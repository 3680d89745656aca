package evenpass.simulator.run;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.inbox.QueueId;
import evenpass.controller.inbox.WholeMessage;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.air.MessageSink;
import evenpass.simulator.air.SimulatedReceiver;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.Result;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The simulated fleet's messages, through the real queue and the real reassembly. */
class SimulatedMessagesTest {
  private static final String SMALL = "terminals: {grid: 3}\nscheduler: paper\npasses: 4\n";

  @TempDir Path folder;

  @Test
  void everyMessageArrivesThroughLostBurstsAndLostReceipts() throws Exception {
    Result result =
        simulate(
            SMALL
                + "field: {fading_db: 1, message_loss: 0.1, messages: {bytes: 65536, every_s: 4}}");
    MessageArrivals arrivals = result.simulation().arrivals();
    assertThat(result.decoded()).isLessThan(result.sent());
    assertThat(result.simulation().violations()).isZero();
    for (int terminal = 0; terminal < 9; terminal++) {
      assertThat(arrivals.schedule().count(terminal)).isEqualTo(5);
      assertThat(arrivals.deliveredMs(terminal, 0))
          .isBetween(arrivals.schedule().createdMs(terminal, 0), 20_000L);
    }
  }

  @Test
  void eachTerminalHasASeededPhaseOfItsOwn() throws Exception {
    String yaml = SMALL + "field: {messages: {bytes: 1, every_s: 10}}\n";
    List<Long> phases = phasesMs(yaml);
    assertThat(phases)
        .doesNotHaveDuplicates()
        .allMatch(ms -> ms < 10_000)
        .isEqualTo(phasesMs(yaml))
        .isNotEqualTo(phasesMs(yaml + "seed: 2"));
  }

  @Test
  void onlyTheListedTerminalsMakeMessagesAndTheOthersAlwaysHaveData() throws Exception {
    Result result =
        simulate(SMALL + "field: {messages: {bytes: 50, every_s: 2, terminals: [t004]}}");
    assertThat(requireNonNull(result.messages()).counts().made()).isEqualTo(10);
    assertThat(requireNonNull(result.messages()).counts().delivered()).isGreaterThanOrEqualTo(8);
    assertThat(result.terminals().get(4).isSatisfied()).isTrue();
    assertThat(result.wantingRates().leastBps()).isGreaterThan(1e6);
  }

  @Test
  void aMessageThatExpiresWhileTheRadioIsDeadIsNeverDelivered() throws Exception {
    Result result =
        simulate(
"""
terminals: {grid: 1}
scheduler: paper
passes: 16
field: {dead: [t000], dead_until_s: 20, messages: {bytes: 9, every_s: 1, expire_s: 5}}
""");
    MessageArrivals arrivals = result.simulation().arrivals();
    assertThat(IntStream.range(0, 14).mapToLong(i -> arrivals.deliveredMs(0, i)))
        .containsOnly(MessageArrivals.NEVER);
    assertThat(IntStream.range(60, 70).mapToLong(i -> arrivals.deliveredMs(0, i)))
        .doesNotContain(MessageArrivals.NEVER);
  }

  @Test
  void aQueueOutlastsItsAgentAndNothingIsMadeWhileThatIsOff() throws Exception {
    Result result =
        simulate(
"""
terminals: {grid: 1}
scheduler: paper
passes: 8
field: {dead: [t000], dead_until_s: 5, leave: {at_s: 4, until_s: 10, terminals: [t000]}, messages: {bytes: 9, every_s: 1}}
""");
    MessageArrivals arrivals = result.simulation().arrivals();
    assertThat(arrivals.schedule().count(0)).isEqualTo(34);
    assertThat(IntStream.range(0, 4).mapToLong(i -> arrivals.deliveredMs(0, i)))
        .allMatch(ms -> ms > 10_000 && ms <= 40_000);
    assertThat(result.simulation().activities().get(0).awakeS()).isEqualTo(34);
  }

  @Test
  void aMessageThatIsChangedRepeatedOrMadeUpIsAViolation() throws Exception {
    Scenario scenario =
        Tools.scenario(folder, SMALL + "field: {messages: {bytes: 8, every_s: 10}}");
    Timeline timeline = scenario.timeline();
    MessageSchedule schedule = requireNonNull(TestRuns.setup(scenario, timeline).messages());
    SimulatedReceiver receiver = new SimulatedReceiver(TestRuns.setup(scenario), 0);
    MessageArrivals arrivals = new MessageArrivals(schedule);
    RunClock clock = new RunClock(InstantSource.system(), 50);
    clock.begin(0);
    MessageSink sink = new MessageSink(TestRuns.setup(scenario), arrivals, clock, receiver);
    QueueId queue = new QueueId("t000", 0);
    sink.accept(new WholeMessage(queue, 0, 0, 0, schedule.content(0, 0)));
    // Another satellite may hear it again, which changes nothing.
    new MessageSink(TestRuns.setup(scenario), arrivals, clock, receiver)
        .accept(new WholeMessage(queue, 0, 0, 900, schedule.content(0, 0)));
    assertThat(arrivals.deliveredMs(0, 0)).isZero();
    assertThat(receiver.violations()).isZero();
    sink.accept(new WholeMessage(queue, 0, 0, 0, schedule.content(0, 0)));
    sink.accept(new WholeMessage(queue, 1, 0, 0, schedule.content(1, 1)));
    sink.accept(new WholeMessage(queue, 2, 0, 0, schedule.content(0, 2)));
    assertThat(receiver.violations()).isEqualTo(3);
  }

  @ParameterizedTest
  @Tag("slow")
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({"COAP, false", "COAP, true", "MQTT, false", "MQTT, true"})
  void messagesArriveOverRealSockets(Transport transport, boolean secure) throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder,
            "terminals: {grid: 2}\nscheduler: paper\nfield: {messages: {bytes: 3000, every_s: 2}}");
    Result result =
        Simulation.run(
            TestRuns.setup(scenario),
            transport,
            new NetworkSettings(null, secure, 0, null),
            slot -> {});
    assertThat(result.simulation().violations()).isZero();
    assertThat(
            IntStream.range(0, 4).mapToLong(t -> result.simulation().arrivals().deliveredMs(t, 0)))
        .doesNotContain(MessageArrivals.NEVER);
  }

  private List<Long> phasesMs(String yaml) throws IOException {
    Scenario scenario = Tools.scenario(folder, yaml);
    MessageSchedule schedule = requireNonNull(TestRuns.setup(scenario).messages());
    return IntStream.range(0, 9).mapToObj(t -> schedule.createdMs(t, 0)).toList();
  }

  private Result simulate(String yaml) throws IOException, InterruptedException {
    Scenario scenario = Tools.scenario(folder, yaml);
    return TestRuns.simulate(scenario);
  }
}
