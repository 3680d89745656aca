package evenpass.simulator.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.link.keys.FleetKeys;
import evenpass.simulator.keys.KeyIssuer;
import io.moquette.broker.subscriptions.Topic;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrokerAccountsTest {
  private final FleetKeys keys = KeyIssuer.newFleet().enrolling(List.of("a", "+")).keys();
  private final BrokerAccounts accounts = new BrokerAccounts(keys);

  @Test
  void takesOnlyAnAccountsOwnPassword() {
    byte[] password = keys.credential("a").password().getBytes(UTF_8);
    assertThat(accounts.checkValid("client", "a", password)).isTrue();
    assertThat(accounts.checkValid("client", "%2B", password)).isFalse();
    assertThat(accounts.checkValid("client", "nobody", password)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "a, grants/a, true, false",
    "a, terminals/a, false, true",
    "a, grants/+, false, false",
    "a, #, false, false",
    "a, status, false, false",
    "%2B, grants/%2B, true, false",
    "%2B, grants/a, false, false",
    "a, claims/a, false, false",
    "a, air/1/reports, false, false",
    "@controller, air/1/reports, true, true",
    "@controller, claims/a, true, true",
    "@controller, grants/a, false, true",
    "@controller, terminals/+, true, false"
  })
  void enforcesThePermits(String account, String rest, boolean reads, boolean writes) {
    Topic topic = new Topic("evenpass/0/" + rest);
    assertThat(accounts.canRead(topic, account, "client")).isEqualTo(reads);
    assertThat(accounts.canWrite(topic, account, "client")).isEqualTo(writes);
  }
}
