package evenpass.controller.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.TerminalStatus;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;
import evenpass.controller.fleet.AgentStatus.Disposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgentStatusTest {
  private static final long START_MS = 1_800_000_000_000L;

  private final AgentStatus agent = new AgentStatus();

  @Test
  void answersButDoesNotBelieveAReadyAgentWhoseClockSeemsALeapSecondBehind() {
    TerminalStatus status = status(1, START_MS - 1000, 3000, State.READY);
    assertThat(agent.record(new ExtendedStatus(status), 0, START_MS))
        .isEqualTo(Disposition.OUTDATED);
    assertThat(agent.latest()).isNull();
  }

  @Test
  void believesAnAgentThatSaysItsClockIsOff() {
    agent.record(new ExtendedStatus(status(1, 5000, 3000, State.CLOCK)), 0, START_MS);
    assertThat(agent.latest().status().state()).isEqualTo(State.CLOCK);
  }

  /** The other may be a twin that has died, or just a hello of an earlier run that was replayed. */
  @ParameterizedTest
  @ValueSource(ints = {3000, 3_600_000})
  void givesAnIdBackSoonWhenTheAgentThatTookItFallsSilent(int itsIntervalMs) {
    hello(1, 0, 3000);
    hello(2, 0, itsIntervalMs);
    assertThat(hello(1, 3700, 3000)).isEqualTo(Disposition.DUPLICATE);
    assertThat(hello(1, 3800, 3000)).isEqualTo(Disposition.RECORDED);
  }

  @Test
  void keepsAnAgentWhenTheBrokerSaysGoodbyeForOneThatItNeverHeardOf() {
    hello(2, 0, 3000);

    agent.record(new ExtendedStatus(status(1, 0, 3000, State.LEAVING)), 100, START_MS + 100);
    assertThat(agent.latest().isCurrent(100)).isTrue();

    agent.record(new ExtendedStatus(status(2, 0, 3000, State.LEAVING)), 200, START_MS + 200);
    assertThat(agent.latest().isCurrent(200)).isFalse();
  }

  @Test
  void aSleeperWhoseConnectionIsLostStaysASleeperWithItsBacklog() {
    ExtendedStatus call =
        new ExtendedStatus(
            new TerminalStatus(2, START_MS, 3000, State.READY, null, 800L, 0, 0, 0),
            null,
            Sleep.SLEEPS,
            false);
    agent.record(call, 0, START_MS);

    agent.record(new ExtendedStatus(status(1, 0, 3000, State.LEAVING)), 50, START_MS + 50);
    assertThat(agent.latest().isCurrent(50)).as("after an earlier call's will").isTrue();

    agent.record(new ExtendedStatus(status(2, 0, 3000, State.LEAVING)), 90, START_MS + 90);
    assertThat(agent.latest().isCurrent(90)).isFalse();
    assertThat(agent.latest().extended()).isEqualTo(call);
  }

  private Disposition hello(int session, long atMs, int intervalMs) {
    TerminalStatus status = status(session, START_MS + atMs, intervalMs, State.CONNECTING);
    return agent.record(new ExtendedStatus(status), atMs, START_MS + atMs);
  }

  private static TerminalStatus status(int session, long sentMs, int intervalMs, State state) {
    return new TerminalStatus(session, sentMs, intervalMs, state, null, null, 0, 0, 0);
  }
}
