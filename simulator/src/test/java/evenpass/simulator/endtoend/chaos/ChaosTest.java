package evenpass.simulator.endtoend.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.fail;

import java.io.OutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Mixes faults at random, and holds every slot to the safety rules. {@code -Dchaos.seeds} sets how
 * many runs there are, and {@code -Dchaos.first} the seed of the first.
 */
@Isolated("it silences the log")
@Tag("slow")
class ChaosTest {
  private static final long FIRST_SEED = Long.getLong("chaos.first", 0);
  private static final long SEEDS = Long.getLong("chaos.seeds", 200);
  private static final long ORBIT_SEEDS = 25;
  private static final long SLEEP_SEEDS = 15;
  private static final long MESSAGE_SEEDS = 25;
  private static final long RADIO_SEEDS = 30;
  private static final long RADIO_MESSAGE_SEEDS = 4;
  private static final long RADIO_SLEEP_SEEDS = 2;
  private static final int SEEDS_TO_CATCH_SABOTAGE = 100;

  private static final String REPLAY =
      "mvn test -Dquick -Dtest=ChaosTest#%s -DexcludedGroups=none"
          + " -Dsurefire.failIfNoSpecifiedTests=false -Dchaos.first=%d -Dchaos.seeds=1";

  private final PrintStream log = System.err;

  /** The cores warn of every fault, which is worth reading only in the replay of one run. */
  @BeforeEach
  void silenceTheLog() {
    if (SEEDS > 1) {
      System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    }
  }

  @AfterEach
  void restoreTheLog() {
    System.setErr(log);
  }

  @Test
  void everyRuleHoldsAndServiceComesBack() {
    fly(SEEDS, World.Kind.RECOVERY, "everyRule*");
  }

  /** In each, a damaged or repeated message upsets a clock check that has had its quick tries. */
  @ParameterizedTest
  @ValueSource(longs = {3664, 5207, 8202})
  void aClockCheckThatIsUpsetLateIsSettledQuicklyAgain(long seed) {
    assertThatCode(new World(seed, Sabotage.NONE, World.Kind.RECOVERY)::run)
        .doesNotThrowAnyException();
  }

  @Test
  void onAnOrbitEveryRuleHoldsAndNobodyStarves() {
    fly(Long.getLong("chaos.seeds", ORBIT_SEEDS), World.Kind.ORBIT, "onAnOrbit*");
  }

  @Test
  void everyMessageArrivesOnce() {
    fly(Long.getLong("chaos.seeds", MESSAGE_SEEDS), World.Kind.MESSAGES, "everyMessage*");
  }

  @Test
  void sleepersKeepEveryRuleAndAreFoundAgain() {
    fly(Long.getLong("chaos.seeds", SLEEP_SEEDS), World.Kind.SLEEP, "sleepers*");
  }

  @Test
  void onTheRadioLinkEveryRuleHoldsAndServiceComesBack() {
    fly(
        Long.getLong("chaos.seeds", RADIO_SEEDS),
        World.Kind.RECOVERY,
        true,
        "onTheRadioLinkEveryRule*");
  }

  @Test
  void onTheRadioLinkEveryMessageArrivesOnce() {
    fly(
        Long.getLong("chaos.seeds", RADIO_MESSAGE_SEEDS),
        World.Kind.MESSAGES,
        true,
        "onTheRadioLinkEveryMessage*");
  }

  @Test
  void onTheRadioLinkSleepersKeepEveryRuleAndAreFoundAgain() {
    fly(
        Long.getLong("chaos.seeds", RADIO_SLEEP_SEEDS),
        World.Kind.SLEEP,
        true,
        "onTheRadioLinkSleepers*");
  }

  /**
   * In these an agent leaves whose id another has (12, 32), a key is issued again (33, 293), the
   * controller's clock steps back while slots are free (66) or to before its start (426), an agent
   * with no duty cycle follows one that has used its own up (77), and a terminal's turn in the
   * round robin always comes while it listens (577).
   */
  @ParameterizedTest
  @ValueSource(longs = {12, 32, 33, 66, 77, 293, 426, 577})
  void onTheRadioLinkRareFaultsAreSurvived(long seed) {
    assertThatCode(new World(seed, Sabotage.NONE, World.Kind.RECOVERY, true)::run)
        .doesNotThrowAnyException();
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "AGENT_IGNORES_ITS_LIMIT",
        "AGENT_IGNORES_ITS_LICENCE",
        "AIR_REPLAYS_TO_A_NEW_AGENT",
        "CONTROLLER_SKIPS_THE_HOLD_OFF",
        "CONTROLLER_GRANTS_ONE_MORE"
      })
  void onTheRadioLinkCatchesARuleThatIsBrokenOnPurpose(Sabotage sabotage) {
    assertCaught(sabotage, World.Kind.RECOVERY, true);
  }

  @Test
  void aSeedRepeatsItsRun() {
    World first = new World(7, Sabotage.NONE, World.Kind.RECOVERY);
    World second = new World(7, Sabotage.NONE, World.Kind.RECOVERY);
    first.run();
    second.run();
    assertThat(second.story()).isEqualTo(first.story());
    assertThat(second.checker().bursts()).isEqualTo(first.checker().bursts()).isPositive();
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {
        "NONE",
        "AGENT_IGNORES_ITS_LICENCE",
        "AIR_REPLAYS_TO_A_NEW_AGENT",
        "CONTROLLER_FAVOURS_ONE",
        "CONTROLLER_FORGETS_WHAT_IT_STORED",
        "CONTROLLER_IGNORES_A_FULL_DISK",
        "CONTROLLER_TAKES_THE_BROKERS_WORD"
      })
  void catchesARuleThatIsBrokenOnPurpose(Sabotage sabotage) {
    assertCaught(sabotage, World.Kind.RECOVERY);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "CONTROLLER_FORGETS_WHAT_IT_STORED",
        "CONTROLLER_IGNORES_A_FULL_DISK",
        "CONTROLLER_TAKES_THE_BROKERS_WORD"
      })
  void catchesAMessageThatIsRepeatedOrLostOnPurpose(Sabotage sabotage) {
    assertCaught(sabotage, World.Kind.MESSAGES);
  }

  @Test
  void catchesATerminalThatIsStarvedOnPurpose() {
    assertCaught(Sabotage.CONTROLLER_FAVOURS_ONE, World.Kind.ORBIT);
  }

  private static void assertCaught(Sabotage sabotage, World.Kind kind) {
    assertCaught(sabotage, kind, false);
  }

  private static void assertCaught(Sabotage sabotage, World.Kind kind, boolean usesRadioLink) {
    for (int seed = 0; seed < SEEDS_TO_CATCH_SABOTAGE; seed++) {
      try {
        new World(seed, sabotage, kind, usesRadioLink).run();
      } catch (Breach breach) {
        if (breach.rule() == sabotage.breaks()) {
          return;
        }
      }
    }
    fail("no run noticed a breach of " + sabotage.breaks());
  }

  private static void fly(long seeds, World.Kind kind, String test) {
    fly(seeds, kind, false, test);
  }

  private static void fly(long seeds, World.Kind kind, boolean usesRadioLink, String test) {
    long bursts = 0;
    long queues = 0;
    long messages = 0;
    long dropped = 0;
    long recoveryMs = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + seeds; seed++) {
      World world = new World(seed, Sabotage.NONE, kind, usesRadioLink);
      try {
        world.run();
      } catch (Breach | RuntimeException e) {
        String replay = REPLAY.formatted(test, seed);
        fail("seed %d: %s%n%s%nReplay it with: %s".formatted(seed, e, world.story(), replay), e);
      }
      bursts += world.checker().bursts();
      messages += world.messages().arrived();
      dropped += world.ground().dropped();
      queues += world.hadAQueue() ? 1 : 0;
      recoveryMs = Math.max(recoveryMs, world.recoveryMs());
    }
    if (recoveryMs > 0) {
      System.out.printf("the slowest recovery took %d ms%n", recoveryMs);
    }
    System.out.printf(
        "%d seeds, %d bursts, %d messages, %d packets dropped by the broker, no breach; in %d, a"
            + " terminal waited for others to catch up%n",
        seeds, bursts, messages, dropped, queues);
  }
}
