package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.TerminalStatus.State;
import evenpass.controller.link.RateLimiter;
import evenpass.controller.operate.StatusFigure;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.transport.Transport;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** One terminal sends volleys of statuses, each in another state so that each is news. */
@Isolated("frames can be on time only on a machine that other tests leave alone")
@Tag("slow")
class FloodIT {
  private static final int VOLLEY = 500;
  private static final int VOLLEYS = 6;

  private interface Sender {
    void send(byte[] status) throws Exception;
  }

  private final AtomicLong answers = new AtomicLong();

  @TempDir Path folder;

  @Test
  void overCoapTheOthersStayServedAndFramesOnTime() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, Transport.COAP);
        BareCoap flooder = new BareCoap()) {
      bed.awaitService();
      Relay.spawn(
          () -> {
            while (flooder.receive() != null) {
              answers.incrementAndGet();
            }
          });
      flood(bed, status -> flooder.put(bed.port(), bed.ids().get(0), status));
    }
  }

  @Test
  void overMqttTheOthersStayServedAndFramesOnTime() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, Transport.MQTT);
        BareMqtt flooder = new BareMqtt(bed.broker())) {
      String id = bed.ids().get(0);
      bed.awaitService();
      flooder.subscribe(BareMqtt.TOPICS.replies(id), answers::incrementAndGet);
      flood(bed, status -> flooder.publish(BareMqtt.TOPICS.terminal(id), status));
    }
  }

  private void flood(Testbed bed, Sender sender) throws Exception {
    Instant began = Instant.now();
    long skipped = Testbed.figure(bed.controller(), StatusFigure.SKIPPED_FRAMES);
    for (int volley = 0; volley < VOLLEYS; volley++) {
      for (int i = 0; i < VOLLEY; i++) {
        sender.send(AcceptingHandler.statusOf(0, i % 2 == 0 ? State.READY : State.CONNECTING));
      }
      bed.awaitService(bed.ids().subList(1, bed.ids().size()), Program.PATIENCE);
    }
    long seconds = Duration.between(began, Instant.now()).toSeconds() + 2;
    assertThat(answers.get()).isBetween(1L, seconds * RateLimiter.MESSAGES_PER_SECOND);
    assertThat(Testbed.figure(bed.controller(), StatusFigure.SKIPPED_FRAMES)).isEqualTo(skipped);
  }
}
