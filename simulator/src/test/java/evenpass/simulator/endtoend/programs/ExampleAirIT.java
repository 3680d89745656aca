package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.driver.Radios;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.driver.Receivers;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example radio and modem behind their drivers, with no agent and no controller. */
@Tag("slow")
class ExampleAirIT {
  /** Slots are long, so that a busy machine still runs everything in its slot. */
  private static final int SLOT_MS = 400;

  @TempDir Path air;
  private final List<Radio> radios = new ArrayList<>();
  private final List<OpenSlotOutcome> outcomes = new CopyOnWriteArrayList<>();
  private Receiver modem;

  @BeforeEach
  void startTheModem() throws IOException {
    modem = Receivers.find(example("modem.py") + " --n-sic 2 --downlink-bps 800");
    modem.useRadioLink(outcomes::add);
    modem.open(outcome -> {});
    await()
        .atMost(Program.PATIENCE)
        .ignoreException(IOException.class)
        .untilAsserted(() -> modem.send(Instant.EPOCH, new byte[1]));
  }

  @AfterEach
  void stopAll() throws IOException {
    modem.close();
    for (Radio radio : radios) {
      radio.close();
    }
  }

  @Test
  void aBurstIsHeardInTheSlotInWhichItFallsAndTooManyCollide() throws IOException {
    List<Radio> three = List.of(radio("a"), radio("b"), radio("c"));
    long first = comingSlot();
    for (long slot = first; slot < first + 5; slot++) {
      modem.expectOpen(new OpenSlot(slot, startOf(slot), List.of(new OpenSlot.Format(0, 80))));
    }

    for (Radio radio : three) {
      arm(radio, first, startOf(first));
    }
    arm(three.get(0), first + 1, startOf(first + 1).minusMillis(20));
    arm(three.get(1), first + 2, startOf(first + 2).plusMillis(20));
    arm(three.get(2), first + 3, startOf(first + 4));
    await().atMost(Program.PATIENCE).until(() -> outcomes.size() == 5);

    assertThat(outcomes).extracting(slot -> slot.bursts().size()).containsExactly(2, 1, 0, 0, 1);
    assertThat(outcomes)
        .extracting(OpenSlotOutcome::collided)
        .startsWith(true)
        .containsOnlyOnce(true);
    assertThat(outcomes.get(1).bursts().get(0).bytes()).containsExactly(1, 2, 3);
  }

  @Test
  void onlyARadioThatIsAwakeAndSilentHearsAPacket() throws IOException {
    List<ReceivedPacket> bySender = new CopyOnWriteArrayList<>();
    List<ReceivedPacket> byListener = new CopyOnWriteArrayList<>();
    List<ReceivedPacket> bySleeper = new CopyOnWriteArrayList<>();
    Radio sender = radio("sender");
    sender.listen(0, bySender::add);
    radio("listener --clock-error-s=-1e9").listen(0, byListener::add);
    Radio sleeper = radio("sleeper");
    sleeper.listen(0, bySleeper::add);
    sleeper.sleep(Instant.EPOCH);
    long slot = comingSlot();
    Path oldPacket = old("1-2.packet-draft");
    Path oldBurst = old("1-61.burst");

    arm(sender, slot, startOf(slot));
    modem.send(startOf(slot), new byte[10]);
    modem.send(startOf(slot).plusMillis(99), new byte[10]); // The first takes 100 ms.
    await().atMost(Program.PATIENCE).until(() -> !byListener.isEmpty());
    sleeper.wake();
    sleeper.listen(0, bySleeper::add);
    Instant second = startOf(comingSlot());
    modem.send(second, new byte[1]);
    await()
        .atMost(Program.PATIENCE)
        .until(() -> byListener.size() > 1 && !bySender.isEmpty() && !bySleeper.isEmpty());

    assertThat(byListener)
        .extracting(packet -> packet.start().plusSeconds(1_000_000_000))
        .containsExactly(startOf(slot), second);
    assertThat(bySender).extracting(ReceivedPacket::start).containsExactly(second);
    assertThat(bySleeper).extracting(ReceivedPacket::start).containsExactly(second);
    assertThat(oldPacket).doesNotExist();
    assertThat(oldBurst).doesNotExist();
  }

  private Path old(String name) throws IOException {
    return Files.setLastModifiedTime(Files.createFile(air.resolve(name)), FileTime.fromMillis(0));
  }

  private Radio radio(String idAndOptions) throws IOException {
    Radio radio = Radios.find(example("radio.py") + " --id " + idAndOptions);
    radios.add(radio);
    radio.open();
    return radio;
  }

  private String example(String script) {
    return "exec:%s ../examples/%s --air '%s'".formatted(Tools.require("python3"), script, air);
  }

  private static void arm(Radio radio, long slot, Instant start) throws IOException {
    radio.arm(
        new Burst(slot, start, Duration.ofMillis(SLOT_MS), 30, 80, 0, 0), new byte[] {1, 2, 3});
  }

  private static long comingSlot() {
    return System.currentTimeMillis() / SLOT_MS + 3;
  }

  private static Instant startOf(long slot) {
    return Instant.ofEpochMilli(slot * SLOT_MS);
  }
}
