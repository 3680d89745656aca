package evenpass.controller.link.coap;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.error.WarningLog;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DatagramFilterTest {
  @Test
  void admitsNoMoreUntilItsExecutorMovesOn() {
    Queue<Runnable> waiting = new ArrayDeque<>();
    DatagramFilter filter = new DatagramFilter(waiting::add, new WarningLog(text -> {}));

    assertThat(
            IntStream.rangeClosed(1, 2 * DatagramFilter.MAX_WAITING)
                .filter(port -> filter.admits(from(port)))
                .count())
        .isEqualTo(DatagramFilter.MAX_WAITING);
    waiting.remove().run();
    assertThat(filter.admits(from(1))).isTrue();
    assertThat(filter.admits(from(1))).isFalse();
  }

  private static DatagramPacket from(int port) {
    return new DatagramPacket(new byte[0], 0, InetAddress.getLoopbackAddress(), port);
  }
}
