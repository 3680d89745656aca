package evenpass.simulator.shard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.air.SentPacket;
import evenpass.simulator.air.Transmission;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardFormatTest {
  private static final String STRIP = "slot_ms: 250\nterminals: {grid: 2}\n";

  /** A report in the first release's form, with no activities and no Doppler shift. */
  private static final String EARLIER_REPORT =
      """
      {"run":7,"shard":1,"lateGrants":0,"events":[{"event":"Armed","wireSlot":5,"atUs":100},
       {"event":"Sent","transmission":{"terminal":3,"powerDbm":30.0,"payloadBits":800,"mode":2},
        "startUs":250000,"durationUs":50000}]}
      """;

  private final ShardJson json = new ShardJson();
  @TempDir private Path folder;

  @Test
  void readsTheReportOfAnEarlierRelease() throws IOException {
    ShardReport report = json.read(EARLIER_REPORT.getBytes(UTF_8), ShardReport.class).orElseThrow();

    assertThat(report.events())
        .containsExactly(
            new RadioEvent.Armed(5, 100),
            new RadioEvent.Sent(new Transmission(3, 30, 800, 2, 0), 250_000, 50_000));
  }

  @Test
  void keepsEveryFieldThatAnEarlierReleaseReads() throws IOException {
    ShardReport report = json.read(EARLIER_REPORT.getBytes(UTF_8), ShardReport.class).orElseThrow();

    assertThat(
            new String(json.write(report), UTF_8)
                .replace(",\"dopplerHz\":0", "")
                .replace(",\"activities\":[]", ""))
        .isEqualToIgnoringWhitespace(EARLIER_REPORT);
  }

  @Test
  void carriesTheDopplerShiftUpAndThePacketsDown() throws IOException {
    RadioEvent sent = new RadioEvent.Sent(new Transmission(3, 30, 800, 2, -9000), 1, 2);
    byte[] up = json.write(new ShardReport(7, 1, 0, List.of(sent), List.of()));
    ShardPacket down = new ShardPacket(7, new SentPacket(0, 1234, new byte[] {1, -2}));

    assertThat(json.read(up, ShardReport.class).orElseThrow().events()).containsExactly(sent);
    assertThat(json.read(json.write(down), ShardPacket.class).orElseThrow())
        .usingRecursiveComparison()
        .isEqualTo(down);
  }

  @Test
  void refusesAShardWithAnotherLinkOrDownlink() throws IOException {
    List<Scenario> scenarios =
        List.of(
            read(""),
            read("control: {link: radio, downlink_bps: 9600}"),
            read("control: {link: radio, downlink_bps: 19200}"));

    for (int flown = 0; flown < scenarios.size(); flown++) {
      Scenario own = scenarios.get(flown);
      Scenario other = scenarios.get((flown + 1) % scenarios.size());
      RunAnnouncement run = RunAnnouncement.of(own, own.timeline(), 1);
      assertThat(run.applyTo(own, Shard.WHOLE).terminals()).isEqualTo(own.terminals());
      assertThatThrownBy(() -> run.applyTo(other, Shard.WHOLE))
          .hasMessageContaining("another control.link");
    }
  }

  @Test
  void aScenarioWithMessagesKeepsTheFingerprintThatEarlierShardsWorkOut() throws IOException {
    String yaml = "terminals: {grid: 2}\nfield: {messages: {bytes: 20, every_s: 2}}";
    Scenario scenario = ScenarioFile.read(Files.writeString(folder.resolve("s.yaml"), yaml));

    assertThat(RunAnnouncement.of(scenario, scenario.timeline(), 1).fingerprint())
        .isEqualTo(3627521215L);
  }

  private Scenario read(String control) throws IOException {
    return ScenarioFile.read(Files.writeString(folder.resolve("s.yaml"), STRIP + control));
  }
}
