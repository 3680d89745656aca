package evenpass.simulator.endtoend.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.agent.QueueFullException;
import evenpass.agent.SendOptions;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.controller.Controller;
import evenpass.controller.Message;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.BrokerAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Messages between programs that embed the agent and the controller, with only what is exported.
 */
class EmbeddedMessagesIT {
  private final DirectAir air = new DirectAir();
  @TempDir private Path folder;

  @Test
  @Tag("slow")
  void aMessageReachesTheHandlerTheFileAndAPlainGroundBrokerBesideDtls() throws Exception {
    SecureFleet fleet = new SecureFleet(folder, BrokerAddress.LOCAL);
    List<Message> handled = new CopyOnWriteArrayList<>();
    try (Mosquitto broker = new Mosquitto(folder);
        GroundReader ground = new GroundReader(folder, broker, null);
        Controller controller =
            fleet
                .controller()
                .listen("coaps://127.0.0.1:0")
                .receiver(air.modem())
                .inbox(folder.resolve("inbox"))
                .onMessage(handled::add)
                .ground(broker.url())
                .start();
        Agent agent =
            fleet
                .agent(SecureFleet.AWKWARD, air.radio())
                .controller(controller.url())
                .clockToleranceMs(200)
                .queue(folder.resolve("queue"))
                .start()) {
      agent.send("stale".getBytes(UTF_8), SendOptions.ORDINARY.expiringAt(Instant.MIN));
      agent.send("alarm".getBytes(UTF_8), SendOptions.ORDINARY.urgent().expiringAt(Instant.MAX));
      await()
          .atMost(Program.PATIENCE)
          .until(
              () ->
                  agent.waitingMessages() == 0 && !handled.isEmpty() && !ground.lines().isEmpty());

      assertThat(handled)
          .singleElement()
          .satisfies(
              message -> {
                assertThat(message.terminal()).isEqualTo(SecureFleet.AWKWARD);
                assertThat(message.data()).asString(UTF_8).isEqualTo("alarm");
                assertThat(ground.payloads())
                    .singleElement()
                    .asString()
                    .contains("\"id\":\"" + message.id() + "\"");
              });
      assertThat(Files.readAllLines(folder.resolve("inbox/messages.jsonl")))
          .isEqualTo(ground.payloads());
    }
  }

  @Test
  void aFullQueueRefusesAMessageAndKeepsTheOthers() throws Exception {
    String nobody = "coap://127.0.0.1:" + Tools.freeUdpPort();
    try (Agent agent =
        Agent.builder("t000", air.radio())
            .controller(nobody)
            .queue(folder)
            .queueLimitKib(1)
            .start()) {
      agent.send(new byte[900]);
      assertThatThrownBy(() -> agent.send(new byte[100])).isInstanceOf(QueueFullException.class);
      assertThat(agent.waitingMessages()).isOne();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "tcp://127.0.0.1:1, false, need --inbox",
    "ssl://127.0.0.1:1, true, needs --keys",
    "coap://127.0.0.1:1, true, not a usable URL"
  })
  void refusesAGroundThatCanNeverWork(String url, boolean hasInbox, String reason) {
    Controller.Builder builder =
        Controller.builder().listen("coap://127.0.0.1:0").receiver(air.modem());
    if (hasInbox) {
      builder.inbox(folder);
    }
    assertThatThrownBy(() -> builder.ground(url).start().close())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }

  /** Hands the bytes of one terminal's bursts to the modem as soon as they are armed. */
  private static final class DirectAir {
    private volatile BiConsumer<Outcome, byte[]> outcomes;

    Radio radio() {
      return new Radio() {
        @Override
        public String id() {
          return "direct";
        }

        @Override
        public int maxPayloadBytes() {
          return 1000;
        }

        @Override
        public void arm(Burst burst) {
          throw new AssertionError("an agent with a queue gives its radio bytes");
        }

        @Override
        public void arm(Burst burst, byte[] payload) {
          outcomes.accept(
              new Outcome(burst.slot(), SecureFleet.AWKWARD, true, OptionalDouble.empty()),
              payload);
        }

        @Override
        public void disarm() {}
      };
    }

    Receiver modem() {
      return new Receiver() {
        @Override
        public String id() {
          return "direct";
        }

        @Override
        public void open(Consumer<Outcome> controller) {
          throw new AssertionError("the controller asks for the bytes too");
        }

        @Override
        public void openWithPayloads(BiConsumer<Outcome, byte[]> controller) {
          outcomes = controller;
        }

        @Override
        public void expect(SlotPlan plan) {}
      };
    }
  }
}
