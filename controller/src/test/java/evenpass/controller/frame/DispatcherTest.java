package evenpass.controller.frame;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.SmallFleet;
import java.util.OptionalDouble;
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
}
