package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.session.AgentSettings;
import evenpass.common.budget.Decibels;
import evenpass.common.net.Ids;
import evenpass.common.net.PacketCounter;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.receiver.SlotPlan;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three flying controllers for two days. The terminals in the north see only the polar satellite,
 * and share its passes with those in the south, which see all three.
 */
@Tag("slow")
class MergedFlightTest {
  private static final int SATELLITES = 3;
  private static final int TERMINALS = 9;
  private static final String LIMITED = "t8";
  private static final double LIMIT_J = 20;
  private static final int HOUR = 60;
  private static final double SOUTH_DEG = 45;
  private static final double NORTH_DEG = 48.5;

  @TempDir private Path folder;

  @Test
  void lateRepeatedAndReorderedMergesServeTheNorthAndKeepTheEnergyLimit() throws IOException {
    Flown alone = new Flown("alone", 0, NORTH_DEG, "paper").cutOff().until(24 * HOUR);
    // With no merge, each satellite evens out what it gives, and keeps the limit for itself.
    assertThat(unlimited(alone.polarBits).getMin())
        .isGreaterThan(0.8 * unlimited(alone.polarBits).getMax());
    assertThat(alone.mostJoulesInADay()).isCloseTo(SATELLITES * LIMIT_J, withinPercentage(1));

    Flown merged = new Flown("merged", 90, NORTH_DEG, "paper").until(24 * HOUR);
    double firstDayBits = unlimited(merged.bits).getMin();
    assertThat(firstDayBits).isGreaterThan(1.4 * unlimited(alone.bits).getMin());

    merged.until(48 * HOUR);
    assertThat(unlimited(merged.bits).getMin()).isGreaterThan(1.9 * firstDayBits);
    assertThat(merged.mostJoulesInADay()).isBetween(0.99 * LIMIT_J, LIMIT_J);
  }

  @Test
  void restartsAReloadAndALateStartLeaveEveryLedgerWithEachBitOnce() throws IOException {
    Flown flown = new Flown("restarts", 30, SOUTH_DEG, "lookahead");
    IntStream.range(0, SATELLITES).forEach(flown::stop);
    flown.start(0, "state-0");
    flown.start(1, null);
    flown.until(2 * HOUR).stop(0);
    flown.start(0, "state-0");
    flown.until(3 * HOUR).start(2, null);
    flown.until(4 * HOUR).stop(1);
    flown.start(1, null);
    Files.writeString(flown.own.resolve("roster.csv"), "new,-80,0,\n", StandardOpenOption.APPEND);
    flown.until(9 * HOUR).settle();

    double granted = flown.bits.values().stream().mapToDouble(bits -> bits).sum();
    for (VirtualFlight flight : flown.flights) {
      assertThat(flight.figure("credit_bits")).isPositive().isEqualTo(granted);
      assertThat(flight.figure("terminals")).isEqualTo(TERMINALS + 1);
      assertThat(flight.figure("satellites_merged")).isEqualTo(SATELLITES - 1);
    }
  }

  private static DoubleSummaryStatistics unlimited(Map<String, Double> bits) {
    assertThat(bits).hasSize(TERMINALS);
    return bits.keySet().stream()
        .filter(id -> !id.equals(LIMITED))
        .mapToDouble(bits::get)
        .summaryStatistics();
  }

  private static final class TunableRadio extends QuietRadio {
    @Override
    public void tune(long carrierHz) {}
  }

  /** One flight of the constellation. */
  private final class Flown {
    final Path own;
    final List<VirtualFlight> flights = new ArrayList<>();
    final Map<String, Double> bits = new TreeMap<>();
    final Map<String, Double> polarBits = new TreeMap<>();

    private final Path scenario;
    private final NavigableMap<Instant, Double> joules = new TreeMap<>();
    private final Map<LedgerPage.Key, LedgerPage> retained = new LinkedHashMap<>();
    private final Map<Integer, Mailbox> mailboxes = new TreeMap<>();
    private final Random random = new Random(1);
    private final int mostDelayMs;
    private final VirtualLoop time = new VirtualLoop(Missions.START);
    private Instant lastBurst = Missions.START;
    private boolean isCutOff;

    Flown(String name, int mostDelayMinutes, double northDeg, String scheduler) throws IOException {
      Instant now = Missions.START;
      own = Files.createDirectory(folder.resolve(name));
      mostDelayMs = 60_000 * mostDelayMinutes;
      Missions.writeOrbit(
          own,
          Missions.satellite(1, now, 15, 98),
          Missions.satellite(2, now.plusSeconds(1200), 15, 38),
          Missions.satellite(3, now.plusSeconds(30_000), 15, 38));
      scenario =
          Missions.write(
              own,
              IntStream.range(0, TERMINALS)
                  .mapToObj(
                      t ->
                          "t"
                              + t
                              + ","
                              + (t % 2 == 0 ? SOUTH_DEG : northDeg)
                              + ","
                              + t / 20.0
                              + ","
                              + (LIMITED.equals("t" + t) ? LIMIT_J : ""))
                  .collect(Collectors.joining("\n", "id,lat,lon,energy_j_per_day\n", "\n")),
              "file: orbit.csv, min_elevation_deg: 20, start: " + now,
              "slot_ms: 1000\nn_sic: 1\nsteps: 500\nscheduler: " + scheduler);
      for (int i = 0; i < SATELLITES; i++) {
        VirtualFlight flight = new VirtualFlight(time);
        flight.satellite = "SAT " + (i + 1);
        flights.add(flight);
        start(i, null);
      }
      for (int t = 0; t < TERMINALS; t++) {
        String id = "t" + t;
        ControllerLink link =
            new SharedLink(
                flights.stream()
                    .map(flight -> flight.network.agentLink(id, PacketCounter.NONE))
                    .toList());
        new AgentCore(
                new AgentSettings(
                    id, Ids.DEFAULT_BEAM, null, AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS, 60_000),
                AgentParts.of(time, link, new TunableRadio(), new SplittableRandom(t)))
            .start();
      }
    }

    Flown cutOff() {
      isCutOff = true;
      return this;
    }

    void start(int satellite, String state) throws IOException {
      Mailbox mailbox = new Mailbox();
      retained.values().forEach(mailbox::post);
      mailboxes.put(satellite, mailbox);
      flights.get(satellite).others = mailbox;
      flights.get(satellite).start(scenario, 0, state == null ? null : own.resolve(state));
    }

    void stop(int satellite) {
      flights.get(satellite).stop();
    }

    Flown until(int minute) {
      while (now().isBefore(Missions.START.plusSeconds(60L * minute))) {
        step();
      }
      return this;
    }

    /** Flies on until no satellite has served anyone for longer than a page can be late. */
    void settle() {
      while (lastBurst.plusMillis(mostDelayMs + 15_000).isAfter(now())) {
        step();
      }
    }

    double mostJoulesInADay() {
      return joules.keySet().stream()
          .mapToDouble(
              end ->
                  joules.subMap(end.minusSeconds(86_400), false, end, true).values().stream()
                      .mapToDouble(j -> j)
                      .sum())
          .max()
          .orElseThrow();
    }

    private Instant now() {
      return Instant.ofEpochMilli(time.wallMs());
    }

    private void step() {
      time.advance(60_000);
      for (VirtualFlight flight : flights) {

        for (SlotPlan plan : flight.plans) {
          for (SlotPlan.Entry burst : plan.bursts()) {
            bits.merge(burst.terminal(), (double) burst.payloadBits(), Double::sum);
            if (flight.satellite.equals("SAT 1")) {
              polarBits.merge(burst.terminal(), (double) burst.payloadBits(), Double::sum);
            }
            lastBurst = plan.start().isAfter(lastBurst) ? plan.start() : lastBurst;
            if (burst.terminal().equals(LIMITED)) {
              joules.merge(plan.start(), Decibels.toWatts(burst.capDbm()), Double::sum);
            }
          }
        }
        flight.plans.clear();
      }
    }

    /** Each page arrives twice, each time after a delay of its own. */
    private final class Mailbox implements LedgerLink {
      private final Queue<Map.Entry<Instant, LedgerPage>> underWay =
          new PriorityQueue<>(Map.Entry.comparingByKey());

      void post(LedgerPage page) {
        random
            .ints(2, 0, mostDelayMs + 1)
            .forEach(delayMs -> underWay.add(Map.entry(now().plusMillis(delayMs), page)));
      }

      @Override
      public void send(List<LedgerPage> pages) {
        for (LedgerPage page : isCutOff ? List.<LedgerPage>of() : pages) {
          retained.put(page.key(), page);
          mailboxes.values().forEach(mailbox -> mailbox.post(page));
        }
      }

      @Override
      public List<LedgerPage> receive(int most) {
        List<LedgerPage> pages = new ArrayList<>();
        while (pages.size() < most
            && !underWay.isEmpty()
            && !underWay.peek().getKey().isAfter(now())) {
          pages.add(underWay.remove().getValue());
        }
        return pages;
      }

      @Override
      public void close() {}
    }
  }
}
