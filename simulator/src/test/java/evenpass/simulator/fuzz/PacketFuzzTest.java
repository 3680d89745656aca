package evenpass.simulator.fuzz;

import static evenpass.simulator.endtoend.radio.AgentBench.BEAM;
import static evenpass.simulator.endtoend.radio.AgentBench.RUN;
import static evenpass.simulator.endtoend.radio.AgentBench.SLOT_MS;
import static evenpass.simulator.endtoend.radio.AgentBench.START_MS;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.radiolink.Answer;
import evenpass.common.radiolink.AnswerFormat;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.StatusBurst;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bytes are malformed, or a beacon, answer or burst that can be written and read again. */
public class PacketFuzzTest {
  private interface PacketDecoder<T> {
    T read(byte[] packet) throws MalformedMessageException;
  }

  private static final AnswerFormat ANSWERS =
      new AnswerFormat(FuzzedPackets.TERMINAL, 0, RUN, SLOT_MS);

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    countReadable(input);
  }

  static List<File> inputs() {
    return FuzzedPackets.inputs("packet");
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void survives(File input) throws Exception {
    fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"beacon", "answer", "burst"})
  void getsPastTheChecksum(String kind) throws Exception {
    assertThat(
            countReadable(
                Files.readAllBytes(Path.of("src/test/resources/fuzz/packet", kind + ".bin"))))
        .isOne();
  }

  private static int countReadable(byte[] input) throws MalformedMessageException {
    int readable = 0;
    for (byte[] packet :
        List.of(
            input,
            FuzzedPackets.asBeacon(input),
            FuzzedPackets.asAnswer(input, RUN, 1, START_MS, 7),
            FuzzedPackets.asBurst(input, RUN, START_MS))) {
      readable +=
          roundTrip(
              packet,
              BeaconFormat.reader(BEAM, null)::read,
              beacon -> BeaconFormat.write(beacon, BEAM, null));
      readable +=
          roundTrip(
              packet,
              bytes -> ANSWERS.read(bytes, START_MS, 7),
              (Answer answer) -> ANSWERS.write(answer, 7));
      readable +=
          roundTrip(
              packet,
              bytes -> StatusBurst.read(bytes, FuzzedPackets.TERMINAL, 0, RUN, START_MS),
              burst -> burst.write(FuzzedPackets.TERMINAL, 0, RUN, START_MS));
    }
    return readable;
  }

  /** Returns 1 if it can be read. Writing it may round a number, and then nothing changes. */
  private static <T> int roundTrip(
      byte[] packet, PacketDecoder<T> decoder, Function<T, byte[]> writer)
      throws MalformedMessageException {
    T read;
    try {
      read = decoder.read(packet);
    } catch (MalformedMessageException refused) {
      return 0;
    }
    byte[] written = writer.apply(decoder.read(writer.apply(read)));
    assertThat(writer.apply(decoder.read(written))).isEqualTo(written);
    return 1;
  }
}
