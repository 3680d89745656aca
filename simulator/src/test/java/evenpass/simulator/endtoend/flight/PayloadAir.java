package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.controller.receiver.Outcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** Carries the bytes of the radios' bursts to a {@link VirtualFlight}, and may lose some. */
final class PayloadAir {
  private final Map<List<Object>, byte[]> armed = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(5);

  /** The length of each burst that was sent. */
  final List<Integer> sentBytes = new ArrayList<>();

  double loss;

  /** Changes the bytes on their way. */
  UnaryOperator<byte[]> channel = bytes -> bytes;

  PayloadAir(VirtualFlight flight, int slotMs) {
    flight.modem =
        (plan, unused) ->
            flight.time.after(
                plan.start().toEpochMilli() + slotMs - flight.time.wallMs(),
                () ->
                    plan.bursts().forEach(burst -> receive(flight, plan.slot(), burst.terminal())));
  }

  Radio radio(String terminal) {
    return new Radio() {
      @Override
      public String id() {
        return "payload";
      }

      @Override
      public int maxPayloadBytes() {
        return Integer.MAX_VALUE;
      }

      @Override
      public void arm(Burst burst) {
        throw new AssertionError("an agent with a queue gives its radio bytes");
      }

      @Override
      public void arm(Burst burst, byte[] payload) {
        assertThat(8L * payload.length).isLessThanOrEqualTo(burst.payloadBits());
        armed.put(List.of(burst.slot(), terminal), payload);
      }

      @Override
      public void disarm() {
        armed.keySet().removeIf(key -> key.contains(terminal));
      }
    };
  }

  private void receive(VirtualFlight flight, long slot, String terminal) {
    byte[] payload = armed.remove(List.of(slot, terminal));
    if (payload != null) {
      sentBytes.add(payload.length);
    }
    boolean decoded = payload != null && random.nextDouble() >= loss;
    flight.report(
        new Outcome(
            slot,
            terminal,
            decoded,
            payload == null ? OptionalDouble.empty() : OptionalDouble.of(10)),
        decoded ? channel.apply(payload) : new byte[0]);
  }
}
