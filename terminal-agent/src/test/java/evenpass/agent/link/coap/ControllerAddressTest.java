package evenpass.agent.link.coap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.junit.jupiter.api.Test;

class ControllerAddressTest {
  @Test
  void aUrlMayBeginWithItsSatellite() {
    assertThat(
            ControllerAddress.parseAll(List.of("41179=coap://a.example:1", "coap://b.example:2")))
        .extracting(ControllerAddress::satellite, address -> address.url().getPort())
        .containsExactly(tuple(41_179, 1), tuple(0, 2));
  }

  @Test
  void namesAndRepeatsAreRefused() {
    assertThatThrownBy(() -> ControllerAddress.parseAll(List.of("FM114=coap://a.example")))
        .hasMessageContaining("'FM114' is not a catalogue number");
    assertThatThrownBy(
            () -> ControllerAddress.parseAll(List.of("7=coap://a.example", "7=coap://b.example")))
        .hasMessageContaining("repeats");
    assertThatThrownBy(
            () -> ControllerAddress.parseAll(List.of("coap://a.example", "7=coap://a.example")))
        .hasMessageContaining("repeats");
  }
}
