package evenpass.controller.link.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RosterKeyCheckTest {
  private final List<String> log = new ArrayList<>();
  private final RosterKeyCheck check = new RosterKeyCheck(log::add);
  private final FleetKeys keys = TestKeys.of("a");

  @Test
  void namesEachTerminalOnceAsTheRosterAndTheKeysChange() {
    check.check(List.of("a"), keys);
    check.check(List.of("a", "b"), keys);
    check.check(List.of("a", "b"), TestKeys.revoking(keys, "a"));
    assertThat(log)
        .satisfiesExactly(
            line -> assertThat(line).contains("1 terminal in the roster has no key", "'b'"),
            line -> assertThat(line).contains("a revoked key", "'a'").doesNotContain("'b'"));
  }

  @Test
  void givesOneLineToAWholeFleetWithoutKeys() {
    check.check(IntStream.range(0, 25_600).mapToObj(t -> "t" + t).toList(), keys);
    assertThat(log).singleElement().asString().contains("25600 terminals", "'t9' and 25590 more");
  }
}
