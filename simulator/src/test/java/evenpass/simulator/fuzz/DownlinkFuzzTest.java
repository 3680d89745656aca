package evenpass.simulator.fuzz;

import static evenpass.simulator.endtoend.radio.AgentBench.BEAM;
import static evenpass.simulator.endtoend.radio.AgentBench.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.fields.Range;
import evenpass.common.message.Grant;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.radiolink.Answer;
import evenpass.common.radiolink.AnswerFormat;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.simulator.endtoend.radio.AgentBench;
import evenpass.simulator.endtoend.radio.RecordingRadio;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No packets make a running agent throw, or arm a burst that is too loud or too long. */
public class DownlinkFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    fly(input, false);
    fly(input, true);
  }

  static List<File> inputs() {
    return FuzzedPackets.inputs("downlink");
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void survives(File input) throws Exception {
    fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }

  @Test
  void getsAsFarAsTheQueue() throws Exception {
    byte[] input = Files.readAllBytes(Path.of("src/test/resources/fuzz/downlink/answer.bin"));
    assertThat(fly(input, true).messages()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, Range.LAST_MS / 2, Range.LAST_MS - 3000})
  void survivesABeaconFromTheEndsOfTime(long sentMs) throws Exception {
    byte[] beacon = BeaconFormat.write(AgentBench.beacon(0, RUN + 1, 0), BEAM, null);
    byte[] fields = Arrays.copyOf(beacon, beacon.length - Integer.BYTES);
    ByteBuffer.wrap(fields).putShort(1, (short) (sentMs >> Integer.SIZE)).putInt(3, (int) sentMs);
    AgentBench agent = new AgentBench(null, false);
    agent.hear(FuzzedPackets.asBeacon(fields));
    agent.advance(5000);
    Grant grant = new Grant(1000, 30, 800, 1, 0, 0, 0);
    byte[] answer =
        new AnswerFormat(FuzzedPackets.TERMINAL, 0, 0, AgentBench.SLOT_MS)
            .write(new Answer(0, 0, null, null, List.of(grant)), 0);

    agent.hear(
        FuzzedPackets.asAnswer(
            Arrays.copyOf(answer, answer.length - Integer.BYTES), RUN + 1, 0, sentMs + 5000, 0));

    assertThat(agent.armed()).as("the grant is too far ahead").isEmpty();
  }

  private static AgentBench fly(byte[] input, boolean hasMessages) throws Exception {
    AgentBench agent = new AgentBench(null, hasMessages);
    agent.hear(BeaconFormat.write(AgentBench.beacon(agent.nowMs(), RUN, 0), BEAM, null));
    int session = hasMessages ? agent.lastStatus().status().session() : 0;
    long queueId = hasMessages ? agent.lastStatus().queue().id() : 0;
    long run = RUN;
    long aheadMs = 0;
    for (byte[] fields : FuzzedPackets.split(input)) {
      agent.advance(100);
      agent.hear(fields);
      agent.hear(FuzzedPackets.asAnswer(fields, run, session, agent.nowMs() + aheadMs, queueId));
      agent.hear(FuzzedPackets.asBeacon(fields));
      try {
        // The answers that follow are of the controller that this beacon claims to be from.
        Beacon beacon = BeaconFormat.reader(BEAM, null).read(FuzzedPackets.asBeacon(fields));
        run = beacon.run();
        aheadMs = beacon.sentMs() - agent.nowMs();
      } catch (MalformedMessageException e) {
        // It is no beacon.
      }
    }
    agent.advance(3000);
    for (RecordingRadio.ArmedBurst armed : agent.armed()) {
      assertThat(armed.burst().powerDbm()).isLessThanOrEqualTo(AgentBench.LIMIT_DBM);
      assertThat(armed.burst().duration()).isPositive().isLessThanOrEqualTo(Duration.ofSeconds(3));
      assertThat(8L * armed.payload().length).isLessThanOrEqualTo(armed.burst().payloadBits());
    }
    return agent;
  }
}
