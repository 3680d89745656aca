package evenpass.controller.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.error.BadInputException;
import evenpass.common.radiolink.Beacon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioScheduleTest {
  @TempDir Path folder;

  @Test
  void everyTerminalListensThroughABeaconWellBeforeItsLastIsStale() {
    SplittableRandom random = new SplittableRandom(1);
    int usable = 0;
    for (int i = 0; i < 500; i++) {
      int slotMs = 10 * random.nextInt(1, 200);
      Timing timing =
          new Timing(slotMs, 0, Timing.usual(slotMs).frameSlots(), random.nextInt(200, 2500));
      RadioSchedule schedule = new RadioSchedule(timing, 1200L << random.nextInt(8));
      if (schedule.fault().isEmpty()) {
        usable++;
        int terminal = random.nextInt(1000);
        long first = (long) random.nextInt(1000) * schedule.periodSlots();
        long beaconSlots =
            timing.slotsIn(
                (RadioSchedule.MODEM_LEAD_MS + schedule.sendingMs(Beacon.MAX_BYTES)) / 1000.0);
        assertThat(
                LongStream.iterate(
                    first,
                    slot -> (slot - first + schedule.periodSlots()) * slotMs < Beacon.FRESH_MS,
                    slot -> slot + schedule.periodSlots()))
            .as("%s at %s bit/s", timing, schedule.downlinkBps())
            .anyMatch(
                slot ->
                    LongStream.range(slot, slot + beaconSlots)
                        .allMatch(each -> schedule.isListening(each, terminal)));
      }
    }
    assertThat(usable).isGreaterThan(250);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "control: {link: lora}|ip or radio",
        "control: {link: radio, rate_bps: 9600}|say what each satellite's downlink carries",
        "control: {link: radio, downlink_bps: 2400}|raise control.downlink_bps, or lead_ms to 664",
        "slot_ms: 10;control: {link: radio, downlink_bps: 9600}|one grant for each slot",
        "slot_ms: 5000;control: {link: radio, downlink_bps: 9600}|over 3000 ms ahead",
        "link: {bandwidth_hz: 500};control: {link: Radio, downlink_bps: 9600}|needs a burst to hold"
            + " 72 bytes"
      })
  void aLinkThatCannotWorkIsRefusedWithItsCause(String yaml, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("radio.yaml"), yaml.replace(';', '\n'));

    assertThatThrownBy(() -> ScenarioFile.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
