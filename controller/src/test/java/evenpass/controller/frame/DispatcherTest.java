package evenpass.controller.frame;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.SmallFleet;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DispatcherTest {
  @Test
  void leavesNoGrantOpenWhenAClockBringsItsSlotRoundAgain() {
    Dispatcher dispatcher = SmallFleet.dispatcher();
    dispatcher.frame(0, 4);
    for (Allocation burst : dispatcher.frame(0, 4)) {
      dispatcher.settle(burst.slot(), burst.terminal(), true, OptionalDouble.empty());
    }
    assertThat(dispatcher.ledger().accounts()).allMatch(account -> account.pendingBits() == 0);
  }

  @Test
  void comesBackAfterAReceiverHasReportedWildSnrs() {
    Dispatcher dispatcher = SmallFleet.dispatcher();
    SplittableRandom random = new SplittableRandom(1);
    long bits = 0;
    for (int slot = 0; slot < 4000; slot++) {
      bits = 0;
      for (Allocation burst : dispatcher.frame(slot, 1)) {
        double snrDb = slot < 100 ? random.nextDouble(0, 300) : 10;
        dispatcher.settle(slot, burst.terminal(), true, OptionalDouble.of(snrDb));
        bits += burst.payloadBits();
      }
    }
    assertThat(bits).isGreaterThan(100_000);
  }
}
