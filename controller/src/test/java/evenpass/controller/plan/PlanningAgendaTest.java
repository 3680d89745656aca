package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.SmallFleet;
import evenpass.controller.plan.PlanRequest.Purpose;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PlanningAgendaTest {
  private static final Timing TIMING = SmallFleet.SCENARIO.timing();
  private static final int PASS = 1000;

  private record FlatPass(int slots) implements Pass {
    @Override
    public double snr(int slot, int terminal) {
      return 10;
    }
  }

  private final PlanInForce plan = new PlanInForce();

  @Test
  void plansThisPassAndThenTheNextButNoFurther() {
    PlanningAgenda agenda =
        agenda(false, new FlatPass(PASS), new FlatPass(PASS), new FlatPass(PASS));

    assertThat(carryOut(agenda, 0)).isEqualTo(new PlanRequest(Purpose.FIRST_PLAN, 0, 0, PASS, 0));
    assertThat(carryOut(agenda, 4))
        .isEqualTo(new PlanRequest(Purpose.NEXT_PASS, 4, PASS, 2 * PASS, 0));
    assertThat(agenda.next(8)).isEmpty();
  }

  @Test
  void plansAPassAfterALongGapOnlyOnceItIsNear() {
    int lead = (int) TIMING.slotsIn(PlannerSettings.DEFAULT.leadS());
    PlanningAgenda agenda = agenda(false, new Gap(lead + 1), new FlatPass(PASS));

    assertThat(agenda.next(0)).isEmpty();
    assertThat(carryOut(agenda, 1).firstSlot()).isEqualTo(lead + 1);
  }

  @Test
  void plansTheRestOfAPassAgainAfterAChangeAndAPause() {
    PlanningAgenda agenda = agenda(false, new FlatPass(PASS));
    PlanRequest first = carryOut(agenda, 0);
    assertThat(agenda.next(500)).as("while all goes as planned").isEmpty();

    agenda.noteFleetChange();

    assertThat(agenda.next(1)).as("just after a plan").isEmpty();
    PlanRequest again = carryOut(agenda, 500);
    assertThat(again)
        .isEqualTo(new PlanRequest(Purpose.REPLAN, 500, 500 + TIMING.frameSlots(), PASS, 1));
    assertThat(agenda.hasFleetChangedSince(first)).isTrue();
    assertThat(agenda.hasFleetChangedSince(again)).isFalse();
  }

  @Test
  void takesShortPassesTogether() {
    PlanningAgenda agenda = agenda(false, new FlatPass(3), new FlatPass(4), new FlatPass(PASS));

    assertThat(carryOut(agenda, 0).slots()).isEqualTo(7);
  }

  @Test
  void plansALongContactInPartsOnlyIfAskedTo() {
    int part = (int) TIMING.slotsIn(PlannerSettings.DEFAULT.constellationWindowS());
    Pass contact = new FlatPass(2 * part);

    assertThat(agenda(true, contact).next(0)).map(PlanRequest::slots).contains(part);
    assertThat(agenda(false, contact).next(0)).map(PlanRequest::slots).contains(2 * part);
  }

  @Test
  void endsItsPlansEarlyOnceBurstsGetLostButStillCountsTheWholeDemand() {
    PlanningAgenda agenda = agenda(false, new FlatPass(PASS));
    agenda.leaveTimeForRepairs();

    SlotWindow window = agenda.window(carryOut(agenda, 0));

    assertThat(window.endSlot()).isLessThan(PASS);
    assertThat(window.endsRun()).isTrue();
    assertThat(window.horizonSlots()).isEqualTo(PASS);
  }

  private PlanningAgenda agenda(boolean splitsLongContacts, Pass... passes) {
    SchedulingContext context =
        new SchedulingContext(
            SmallFleet.SCENARIO, new Timeline(List.of(passes)), DispatchPolicy.ASSISTED, () -> 0);
    return new PlanningAgenda(context, plan, splitsLongContacts);
  }

  /** Answers the next request at once, with empty slots. */
  private PlanRequest carryOut(PlanningAgenda agenda, long nowSlot) {
    PlanRequest request = agenda.next(nowSlot).orElseThrow();
    agenda.started(request);
    plan.adopt(request, Collections.nCopies(request.slots(), Optional.of(List.of())));
    agenda.finished(request, nowSlot);
    return request;
  }
}
