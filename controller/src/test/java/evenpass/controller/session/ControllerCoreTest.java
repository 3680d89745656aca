package evenpass.controller.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.budget.Decibels;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.noma.Sic;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedStatus;
import evenpass.controller.Fixtures;
import evenpass.controller.fleet.Account;
import evenpass.controller.link.FleetLink;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The test plays the fleet, the receiver and the planner's thread. */
class ControllerCoreTest implements FleetLink, Loop {
  private final VirtualLoop time = new VirtualLoop(Instant.parse("2026-03-01T00:00:00Z"));
  private final List<GrantMessage> sent = new ArrayList<>();
  private final List<SlotPlan> plans = new ArrayList<>();
  private Executor planning = Runnable::run;
  private ControllerCore controller;
  private StatusHandler statuses;
  private long clockStepMs;
  private long pausedMs;
  private RuntimeException linkFault;

  @TempDir Path folder;

  @Test
  void grantsOnlyToThoseWhoAreReadyAndSendsEachOneMessageAFrame() {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    hello("t002", 1, State.CLOCK);
    time.advance(1000);
    assertThat(sent)
        .hasSize(3)
        .allSatisfy(
            message -> {
              assertThat(message.terminal()).isEqualTo("t001");
              assertThat(message.grants()).hasSize(4);
              assertThat(message.grants().get(0).slot() * 50 - message.sentMs()).isEqualTo(500);
            });
  }

  @Test
  void aFrameOfOneSlotWorks() {
    start("frame_slots: 1\nlead_ms: 100", new PaperRule());
    hello("t001", 1, State.READY);
    time.advance(1900);
    assertThat(sent).hasSize(21).allMatch(message -> message.grants().size() == 1);
  }

  @Test
  void forgetsATerminalThatLeavesOrFallsSilent() {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    hello("t002", 1, State.READY);
    time.advance(1000);
    hello("t002", 1, State.LEAVING);
    assertThat(grantedDuring(1000)).containsOnly("t001");
    time.advance(9000);
    assertThat(grantedDuring(1000)).isEmpty();
  }

  @Test
  void plansWithTheDevicesOwnLimit() {
    start("", new PaperRule());
    statuses.take(
        "t004",
        new ExtendedStatus(new TerminalStatus(1, 0, 3000, State.READY, 33.0, null, 0, 0, 0)));
    time.advance(500);
    double snr =
        Fixtures.scenario(folder, "terminals: {grid: 3}").timeline().snr(0, 4)
            / Decibels.toRatio(7);
    assertThat(sent.get(0).grants().get(0).capDbm()).isEqualTo(33);
    assertThat(sent.get(0).grants().get(0).payloadBits())
        .isEqualTo((long) (5e5 * Sic.capacity(snr)));
  }

  @Test
  void grantsNoMoreThanTheRadioHasWaiting() {
    start("", new PaperRule());
    statuses.take(
        "t001", new ExtendedStatus(new TerminalStatus(1, 0, 3000, State.READY, null, 0L, 0, 0, 0)));
    statuses.take(
        "t002",
        new ExtendedStatus(new TerminalStatus(1, 0, 3000, State.READY, null, 800L, 0, 0, 0)));
    assertThat(grantedDuring(2000)).containsExactly("t002");
    assertThat(sent.get(0).grants()).extracting(Grant::payloadBits).containsExactly(800L);
  }

  @Test
  void servesTheLaterOfTwoAgentsWithOneId() {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    hello("t001", 2, State.READY);
    assertThat(hello("t001", 1, State.READY)).isEqualTo(Reply.Verdict.DUPLICATE);
    assertThat(hello("stranger", 1, State.READY)).isEqualTo(Reply.Verdict.UNKNOWN);
    time.advance(1000);
    assertThat(sent).extracting(GrantMessage::session).containsOnly(2);
  }

  @Test
  void skipsAndCountsTheFramesThatItIsTooLateFor() {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    time.advance(1000);
    pausedMs = 2000;
    time.advance(1000);
    assertThat(figure("skipped_frames")).isBetween(7.0, 10.0);
    assertThat(sent)
        .allMatch(message -> message.grants().get(0).slot() * 50 >= message.sentMs() + 100);
  }

  @ParameterizedTest
  @ValueSource(longs = {1000, -1000, 3_600_000, -3_600_000})
  void holdsOffWhenItsClockStepsAndThenServesThoseWhoCallAgain(long stepMs) {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    hello("t002", 1, State.READY);
    time.advance(1000);
    clockStepMs = stepMs;
    assertThat(grantedDuring(2000)).isEmpty();
    hello("t001", 1, State.READY);
    assertThat(grantedDuring(2000)).containsOnly("t001");
  }

  static Stream<Function<Outlook, List<List<Pick>>>> nonsense() {
    return Stream.of(
        outlook -> null,
        outlook -> List.of(),
        outlook -> Collections.nCopies(outlook.slots(), null),
        everySlot(0, 1, 2, 3, 4),
        everySlot(1, 1),
        everySlot(99),
        outlook -> List.of(List.of(new Pick(0, Double.NaN))),
        outlook -> {
          throw new StackOverflowError();
        });
  }

  @ParameterizedTest
  @MethodSource("nonsense")
  void theCheapRuleStandsInForASchedulerThatAnswersNonsense(
      Function<Outlook, List<List<Pick>>> answer) {
    start("", plugIn(answer));
    helloFromAll();
    time.advance(2000);
    assertThat(plans)
        .hasSize(32)
        .allMatch(
            plan ->
                plan.bursts().stream().map(SlotPlan.Entry::terminal).distinct().count() == 4
                    && plan.bursts().size() == 4);
    assertThat(controller.catchUp().fallbackSlots()).isEqualTo(32);
  }

  @Test
  void theCheapRuleStandsInUntilAPlanIsReady() {
    Queue<Runnable> waiting = new ArrayDeque<>();
    planning = waiting::add;
    start("", plugIn(everySlot(8)));
    helloFromAll();
    assertThat(grantedDuring(1000)).hasSize(9);
    waiting.remove().run();
    assertThat(grantedDuring(1000)).containsOnly("t008");
  }

  @Test
  void worksOutTheRatesFromTheCapsAsTheyAreRounded() {
    start(
        "terminals: {grid: 3, power_step_db: 2, min_power_dbm: 35}",
        plugIn(
            outlook ->
                Collections.nCopies(outlook.slots(), List.of(new Pick(0, 1.2), new Pick(1, 30)))));
    helloFromAll();
    time.advance(500);
    List<SlotPlan.Entry> bursts = plans.get(0).bursts();
    assertThat(bursts).extracting(SlotPlan.Entry::capDbm).containsExactly(38.0, 36.0);
    double[] rates =
        Sic.rates(bursts.stream().mapToDouble(b -> Decibels.toRatio(b.snrDb())).toArray());
    assertThat(bursts)
        .extracting(SlotPlan.Entry::payloadBits)
        .containsExactly((long) (5e5 * rates[0]), (long) (5e5 * rates[1]));
  }

  @Test
  void countsAFrameThatThrowsAndGoesOnWithTheNext() {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    linkFault = new IllegalStateException("a bug");
    assertThatThrownBy(() -> time.advance(1000)).isSameAs(linkFault);
    linkFault = null;
    assertThat(grantedDuring(1000)).containsOnly("t001");
    assertThat(figure("failed_frames")).isEqualTo(1);
  }

  @Test
  void takesAFailedBurstOutOfTheLedgerOnce() {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    time.advance(500);
    Account account = controller.catchUp().fleet().terminals()[1].account();
    double before = account.creditBits();
    Outcome failure = new Outcome(plans.get(0).slot(), "t001", false, OptionalDouble.of(3));
    controller.report(failure, new byte[0]);
    controller.report(failure, new byte[0]);
    controller.catchUp();
    assertThat(before - account.creditBits())
        .isEqualTo((double) plans.get(0).bursts().get(0).payloadBits());
  }

  @Test
  void takesABurstOutOfTheLedgerThatIsLostAfterAReload() {
    start("", new PaperRule());
    hello("t001", 1, State.READY);
    time.advance(900);
    Scenario before = Fixtures.scenario(folder, "terminals: {grid: 3}");
    Scenario shifted = before.with(before.terminals().subList(1, 9), before.forecast());
    controller.load(shifted, before.timeline().repeating());
    controller.load(shifted, before.timeline().repeating());
    Account account = controller.catchUp().fleet().terminals()[0].account();
    assertThat(account.creditBits()).isPositive().isEqualTo(account.pendingBits());

    long deliveredBits = plans.get(0).bursts().get(0).payloadBits();
    for (SlotPlan plan : plans) {
      controller.report(
          new Outcome(plan.slot(), "t001", plan.equals(plans.get(0)), OptionalDouble.empty()),
          new byte[0]);
    }
    controller.catchUp();
    assertThat(account.creditBits()).isEqualTo((double) deliveredBits);
    assertThat(account.pendingBits()).isZero();
  }

  static Stream<Throwable> faults() {
    return Stream.of(
        new IllegalStateException(), new AssertionError(), new IOException("from Kotlin"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void countsAPlanThatFailsAndPlansAgain(Throwable fault) {
    Queue<Throwable> faults = new ArrayDeque<>(List.of(fault));
    start(
        "",
        plugIn(outlook -> faults.isEmpty() ? everySlot(8).apply(outlook) : raise(faults.remove())));
    helloFromAll();
    assertThat(grantedDuring(1000)).hasSize(9);
    time.advance(1500);
    assertThat(grantedDuring(1000)).containsOnly("t008");
    assertThat(figure("failed_plans")).isEqualTo(1);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> List<List<Pick>> raise(Throwable fault) throws T {
    throw (T) fault;
  }

  private static Function<Outlook, List<List<Pick>>> everySlot(int... terminals) {
    return outlook ->
        Collections.nCopies(
            outlook.slots(), IntStream.of(terminals).mapToObj(Pick::atFullPower).toList());
  }

  private static Scheduler plugIn(Function<Outlook, List<List<Pick>>> answer) {
    return new Scheduler() {
      @Override
      public String id() {
        return "plug-in";
      }

      @Override
      public List<List<Pick>> schedule(Outlook outlook) {
        return answer.apply(outlook);
      }
    };
  }

  /** Starts a run of nine terminals whose first slot is a second away. */
  private void start(String yaml, Scheduler scheduler) {
    Scenario scenario =
        Fixtures.scenario(folder, yaml.contains("grid") ? yaml : "terminals: {grid: 3}\n" + yaml);
    controller =
        new ControllerCore(
            scenario,
            scheduler,
            new ControllerParts(this, planning, Runnable::run, this, plans::add, null));
    assertThatNoException().isThrownBy(controller::openLink);
    controller.load(scenario, scenario.timeline().repeating());
    controller.keepPublishingStatus();
    controller.begin((time.wallMs() + 1000) / 50);
  }

  private Reply.Verdict hello(String id, int session, State state) {
    TerminalStatus status = new TerminalStatus(session, wallMs(), 3000, state, null, null, 0, 0, 0);
    return statuses.take(id, new ExtendedStatus(status)).reply().orElseThrow().reply().verdict();
  }

  private void helloFromAll() {
    IntStream.range(0, 9).forEach(t -> hello("t00" + t, 1, State.READY));
  }

  private Set<String> grantedDuring(long ms) {
    sent.clear();
    time.advance(ms);
    return sent.stream().map(GrantMessage::terminal).collect(Collectors.toSet());
  }

  private double figure(String name) {
    return controller.status().figures().get(name);
  }

  @Override
  public void open(StatusHandler handler) {
    statuses = handler;
  }

  @Override
  public void publish(ExtendedGrants extended) {
    GrantMessage message = extended.message();
    if (linkFault != null) {
      throw linkFault;
    }
    sent.add(message);
  }

  @Override
  public void close() {}

  @Override
  public long wallMs() {
    return time.wallMs() + pausedMs + clockStepMs;
  }

  @Override
  public long steadyMs() {
    return time.steadyMs() + pausedMs;
  }

  @Override
  public void after(long delayMs, Runnable task) {
    time.after(delayMs, task);
  }
}
