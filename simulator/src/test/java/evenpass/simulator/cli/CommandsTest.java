package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path folder;

  @Test
  void aPlanFromSnrsWritesFilesThatAReaderCanCheck() throws IOException {
    Path snrs = write("snr.csv", "slot,=1+1,\"b, c\",never\n0,10,0,\n1,,0,\n2,10,,\n");
    assertThat(
            run(
                "plan",
                "--snr",
                snrs,
                "--scheduler",
                "paper",
                "--bandwidth-hz",
                "20000",
                "--out",
                folder))
        .isZero();
    assertThat(folder.resolve("bursts.csv"))
        .hasContent(
            """
            slot,terminal,sic_position,snr_db,backoff_db,cap_dbm,rate_bps_hz
            0,'=1+1,1,10,0,40,2.584
            0,"b, c",2,0,0,40,1
            1,"b, c",1,0,0,40,1
            2,'=1+1,1,10,0,40,3.459
            """);
    assertThat(folder.resolve("terminals.csv"))
        .hasContent(
            """
            terminal,rate_bps,bursts,energy_j,longest_wait_s
            '=1+1,40286.66667,2,1,0
            "b, c",13333.33333,2,1,0
            never,,0,0,
            """);
    assertThat(summary().get("terminals_in_view").asInt()).isEqualTo(2);
    assertThat(summary().get("min_rate_bps").asDouble()).isCloseTo(13333.33, within(0.01));
    assertThat(summary().get("upper_bound_bps").asDouble()).isBetween(13333.3, 13400.0);
  }

  @Test
  void aWaitCountsOnlyTheTimeInView() throws IOException {
    Path snrs = write("snr.csv", "slot,a,b,c\n0,0,0,0\n1,0,0,\n2,0,0,\n3,0,0,0\n");
    assertThat(run("plan", "--snr", snrs, "--scheduler", "round-robin", "--out", folder)).isZero();
    assertThat(
            Files.readAllLines(folder.resolve("terminals.csv")).stream()
                .skip(1)
                .map(line -> line.replaceAll(".*,", "")))
        .containsExactly("0.05", "0.05", "0.1");
  }

  @Test
  void aRunByTheHourCountsItsSlotsFromTheOrbitsStart() throws IOException {
    assertThat(
            run(
                "plan",
                "../examples/orbit.yaml",
                "--hours",
                1.5,
                "--scheduler",
                "paper",
                "--out",
                folder))
        .isZero();
    assertThat(out.toString()).contains("21600 slots in 1.5 hours with 1 pass");
    assertThat(summary().get("hours").asDouble()).isEqualTo(1.5);
    // The first pass begins at 06:34:54.
    long firstSlot = 4 * (34 * 60 + 54);
    assertThat(summary().get("flown").get(0).get("first_slot").asLong()).isEqualTo(firstSlot);
    assertThat(Files.readAllLines(folder.resolve("bursts.csv")).get(1)).startsWith(firstSlot + ",");
  }

  @Test
  void hoursWithNoPassInThemSaySo() {
    assertThat(
            run(
                "simulate",
                "../examples/orbit.yaml",
                "--hours",
                0.2,
                "--transport",
                "virtual",
                "--out",
                folder))
        .isZero();
    assertThat(out.toString()).contains("No terminal is in view at this time");
  }

  @Test
  void theResultLeadsWithThoseWhoWantMore() throws IOException {
    write("t.csv", "id,lat,lon,demand_bps,weight\nsensor,0,0,1000,\na,0,0,,\nb,0,0,,2\n");
    assertThat(
            run("plan", write("s.yaml", "terminals: {file: t.csv}\nsteps: 20000"), "--out", folder))
        .isZero();
    assertThat(out.toString().lines().skip(1).findFirst().orElseThrow())
        .contains("Least fair rate", "Mbit/s");
    assertThat(summary().get("min_rate_bps").asDouble()).isCloseTo(1000, within(1.0));
    assertThat(summary().get("terminals_satisfied").asInt()).isEqualTo(1);
    assertThat(summary().get("wanting_jain_index").asDouble()).isGreaterThan(0.99);
    assertThat(summary().get("wanting_min_rate_bps").asDouble())
        .isGreaterThanOrEqualTo(summary().get("paper_wanting_min_rate_bps").asDouble());
  }

  @Test
  void saysWhyNotEveryoneWasServed() {
    assertThat(run("plan", "--n-sic", 2, "--steps", 100_000, "--out", folder)).isZero();
    assertThat(out.toString())
        .contains("200 of 256 terminals were served", "100 slots of 2 hold only 200 bursts");
  }

  @Test
  void aBrokenSafetyRuleFailsTheRunAndKeepsTheEvidence() throws IOException {
    Path scenario =
        write("s.yaml", "scheduler: paper\nfield: {ignore_cap: [t005], overdrive_db: 3}");
    assertThat(run("simulate", scenario, "--transport", "virtual", "--out", folder)).isEqualTo(1);
    assertThat(out.toString()).contains("t005 sent above its cap");
    assertThat(summary().get("violations").asInt()).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plan missing.yaml                        | missing.yaml: can't be read: no such file
          plan --n-sic 0                           | N_SIC must be from 1 to 1024, but is 0
          plan --n-sic many                        | 'many' is not an int
          plan --scheduler papr                    | did you mean 'paper'?
          plan --passes 100000                     | the limit is 10000000
          plan --hours 1 --passes 2                | give --hours or --passes, not both
          plan --hours 0                           | the hours must be above 0
          plan --hours NaN                         | the hours must be above 0
          plan --hours 10000                       | lower the hours
          plan --slot-ms 10                        | go with --snr
          simulate --shards 4                      | --shards needs --broker
          simulate --shards 0 --broker tcp://127.0.0.1 | --shards must be from 1 to 1000
          simulate --transport pigeon              | pigeon
          simulate --broker localhost              | is not a usable URL
          simulate --transport coap --broker tcp://127.0.0.1 | --broker is for --transport mqtt
          """)
  void badInputGetsOneMessageAndLeavesEarlierResults(String line, String message)
      throws IOException {
    Path earlier = write("summary.json", "earlier");
    assertThat(run(Stream.concat(Stream.of(line.split(" ")), Stream.of("--out", folder)).toArray()))
        .isEqualTo(2);
    assertThat(err.toString()).contains(message).doesNotContain("\tat ").hasLineCount(1);
    assertThat(out.toString()).isEmpty();
    assertThat(earlier).hasContent("earlier");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0/4", "5/4", "2", "1/0", "1/1001", "a/b", "1/99999999999"})
  void refusesAShardThatIsNoShare(String shard) {
    assertThat(run("fleet", "--shard", shard, "--broker", "tcp://127.0.0.1")).isEqualTo(2);
    assertThat(err.toString()).contains(shard, "K/N as in 2/4").hasLineCount(1);
  }

  @Test
  void namesAPortThatIsInUse() throws IOException {
    try (DatagramSocket taken = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      assertThat(run("controller", "--listen", "coap://127.0.0.1:" + taken.getLocalPort()))
          .isEqualTo(1);
      assertThat(err.toString()).contains("port " + taken.getLocalPort() + " is already in use");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"controller", "simulate"})
  void namesABrokerThatCannotBeReached(String command) throws IOException {
    String url = "tcp://127.0.0.1:" + Tools.freeTcpPort();
    assertThat(run(command, "--broker", url)).isEqualTo(1);
    assertThat(err.toString()).contains("the broker at " + url + " is unreachable").hasLineCount(1);
  }

  @Test
  void listsTheComingPassesOfOneSatelliteOrOfAll() throws IOException {
    assertThat(run("passes", "../examples/orbit.yaml", "--passes", 3)).isZero();
    assertThat(out.toString().lines().skip(1))
        .hasSize(3)
        .allMatch(line -> line.startsWith("EXAMPLE 1  2026-03-01T"));
    out.getBuffer().setLength(0);
    assertThat(run("passes", "../examples/orbit.yaml", "--all", "--json")).isZero();
    assertThat(new ObjectMapper().readTree(out.toString()).findValuesAsText("satellite"))
        .hasSize(10)
        .contains("EXAMPLE 1", "EXAMPLE 2", "EXAMPLE 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "orbit", "real-link", "starlink"})
  @Tag("slow")
  void everyExampleRunsWithNoViolation(String name) throws IOException {
    Path example = Path.of("../examples", name + ".yaml");
    assertThat(
            run("simulate", example, "--transport", "virtual", "--steps", 20_000, "--out", folder))
        .isZero();
    assertThat(summary().get("min_rate_bps").asDouble())
        .isPositive()
        .isLessThan(summary().get("upper_bound_bps").asDouble());
  }

  private int run(Object... arguments) {
    return Main.commandLine()
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(Stream.of(arguments).map(Object::toString).toArray(String[]::new));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }
}
