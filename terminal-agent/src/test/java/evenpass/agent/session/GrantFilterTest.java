package evenpass.agent.session;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.radio.Burst;
import evenpass.common.error.WarningLog;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GrantFilterTest {
  private static final long NOW_MS = 1_800_000_000_000L;

  private final GrantFilter filter = newFilter();

  @BeforeEach
  void beginSession() {
    filter.beginSession(1);
  }

  @Test
  void dropsAGrantFromAControllerWhoseClockIsALeapSecondBehind() {
    assertThat(filter.admit(sentAt(NOW_MS - 1000), NOW_MS)).isEmpty();
    assertThat(filter.late()).isEqualTo(1);
  }

  @Test
  void takesAGrantThatCameOverASlowLink() {
    assertThat(filter.admit(sentAt(NOW_MS - 900), NOW_MS)).hasSize(1);
  }

  @Property(seed = "1", tries = 200)
  void admitsOnlySlotsThatAreAheadWithinTheHorizonAndOverlapNoOther(
      @ForAll @Size(max = 60) List<@IntRange(min = -500, max = 4000) Integer> aheadMs) {
    GrantFilter fresh = newFilter();
    List<Burst> admitted = new ArrayList<>();
    for (int ms : aheadMs) {
      int slotMs = 50 * (1 + Math.floorMod(ms, 3));
      Grant grant = new Grant((NOW_MS + ms) / slotMs, 40, 1000, 1, 0, 0, 0);
      admitted.addAll(
          fresh.admit(new GrantMessage("0", "t7", 1, NOW_MS, slotMs, 0, List.of(grant)), NOW_MS));
    }
    admitted.sort(Comparator.comparing(Burst::start));
    long freeFromMs = NOW_MS + 1;
    for (Burst burst : admitted) {
      assertThat(burst.start().toEpochMilli())
          .isBetween(freeFromMs, NOW_MS + GrantMessage.HORIZON_MS);
      freeFromMs = burst.start().plus(burst.duration()).toEpochMilli();
    }
    assertThat(admitted.size() + fresh.late() + fresh.dropped()).isEqualTo(aheadMs.size());
  }

  @Test
  void aNewSessionNeverKeepsTheLastOnesNumber() {
    filter.beginSession(0xffff);
    filter.beginSession(0xffff);
    assertThat(filter.session()).isOne();
  }

  private static GrantFilter newFilter() {
    return new GrantFilter(
        new AgentSettings("t7", "0", null, 10, 3000), new WarningLog(text -> {}));
  }

  private static GrantMessage sentAt(long sentMs) {
    Grant grant = new Grant((NOW_MS + 500) / 50, 40, 1000, 1, 0, 0, 0);
    return new GrantMessage("0", "t7", 1, sentMs, 50, 0, List.of(grant));
  }
}
