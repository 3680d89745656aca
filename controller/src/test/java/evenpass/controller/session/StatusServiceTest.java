package evenpass.controller.session;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.Reply.Verdict;
import evenpass.common.message.TerminalStatus;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedStatus;
import evenpass.controller.SmallFleet;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.StatusResult;
import evenpass.controller.link.StatusResult.NoAnswer;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The test plays the link. */
class StatusServiceTest implements FleetLink {
  private final VirtualLoop time = new VirtualLoop(Instant.parse("2026-03-01T00:00:00Z"));
  private StatusHandler statuses;

  @BeforeEach
  void start() throws IOException {
    ControllerParts parts =
        new ControllerParts(time, Runnable::run, Runnable::run, this, plan -> {}, null);
    new ControllerCore(SmallFleet.SCENARIO, new PaperRule(), parts).openLink();
  }

  @Test
  void refusesAStrangerAndAnAgentThatHasBeenReplaced() {
    assertThat(verdict("nobody", 1)).isEqualTo(Verdict.UNKNOWN);
    assertThat(verdict("t000", 1)).isEqualTo(Verdict.ACCEPTED);
    assertThat(verdict("t000", 2)).isEqualTo(Verdict.ACCEPTED);
    assertThat(verdict("t000", 1)).isEqualTo(Verdict.DUPLICATE);
    assertThat(statuses.noGrants("t000").session()).isEqualTo(2);
  }

  @Test
  void saysWhyAStatusGetsNoReply() {
    take("t000", 2, State.READY);
    assertThat(take("t000", 2, State.READY)).isEqualTo(NoAnswer.TOO_SOON);
    assertThat(take("t000", 1, State.LEAVING)).isEqualTo(NoAnswer.AGENT_GONE);
    time.advance(1000);
    assertThat(take("t000", 2, State.READY).reply()).isPresent();
  }

  private Verdict verdict(String id, int session) {
    return take(id, session, State.READY).reply().orElseThrow().reply().verdict();
  }

  private StatusResult take(String id, int session, State state) {
    return statuses.take(
        id,
        new ExtendedStatus(
            new TerminalStatus(session, time.wallMs(), 3000, state, null, null, 0, 0, 0)));
  }

  @Override
  public void open(StatusHandler handler) {
    statuses = handler;
  }

  @Override
  public void publish(ExtendedGrants grants) {}

  @Override
  public void close() {}
}
