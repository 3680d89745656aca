package evenpass.simulator.cli;

import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.fleet.RateStatistics;
import evenpass.controller.scenario.Run;
import evenpass.simulator.contact.FlownPass.Overflight;
import evenpass.simulator.output.CsvFiles;
import evenpass.simulator.output.MessageTable;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.output.SummaryFile;
import evenpass.simulator.report.RunReport;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.FlightDetails;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.result.TerminalResult;
import evenpass.simulator.result.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Ends a run: writes its files, and prints its result. */
record ResultPrinter(Result result, Baselines baselines, PrintWriter out) {
  void present(OutputFolder folder) throws IOException {
    Map<String, OutputFolder.FileContent> files = new LinkedHashMap<>();
    files.put("summary.json", file -> SummaryFile.write(result, baselines, file));
    files.put("bursts.csv", file -> CsvFiles.bursts(result, file));
    files.put("terminals.csv", file -> CsvFiles.terminals(result, file));
    SimulationDetails simulation = result.simulation();
    MessageArrivals arrivals = result.arrivals();
    if (arrivals != null) {
      files.put("messages.csv", file -> CsvFiles.messages(result.scenario(), arrivals, file));
    }
    boolean hasDownlink = simulation != null && result.scenario().usesRadioLink();
    if (simulation != null && hasDownlink) {
      files.put(
          "downlink_packets.csv",
          file -> CsvFiles.downlinkPackets(result, simulation.downlink(), file));
    }
    files.put("report.html", file -> RunReport.write(result, baselines, file));
    folder.write(files);
    if (arrivals == null) {
      folder.removeStale("messages.csv", CsvFiles.MESSAGES_HEADER);
    }

    if (!hasDownlink) {
      folder.removeStale("downlink_packets.csv", CsvFiles.PACKETS_HEADER);
    }

    Run run = result.scenario().run();
    out.printf(
        "%s on %s: %s of %s in view, N_SIC = %s, %s in %s%n",
        run.scheduler(),
        result.scenario().name(),
        result.inView().size(),
        Words.count(result.terminals().size(), "terminal"),
        run.nSic(),
        Words.count(result.timeline().slots(), "slot"),
        Words.length(run, result.contacts()));
    flown();
    FlightDetails flight = result.flight();
    if (flight != null) {
      line("Recorded", flight.start() + " to " + flight.end());
    }
    if (!result.carriesOnlyMessages()) {
      rates();
    }
    line("Energy", Words.digits(result.energyJ()) + " J");
    if (simulation != null || flight != null) {
      bursts();
    }
    if (simulation != null) {
      simulation(simulation);
      result.batteries().ifPresent(this::batteries);
    }
    if (result.messages() != null) {
      messages(result.messages(), baselines.rivals());
    }
    Shortfall.warnings(result).forEach(out::println);
    result.missedLimits().forEach(limit -> out.println(limit.explanation()));
    if (flight != null) {
      flight.remarks().forEach(out::println);
    }
    out.println("Wrote " + String.join(", ", files.keySet()) + " to " + folder.path());
    out.flush();
  }

  private void rates() {
    RateStatistics rates = result.rates();
    if (result.isUniform() || result.flight() != null) {
      line("Least rate", Words.rate(rates.leastBps()));
      baseline("Algorithm 1", baselines.paperMinRateBps());
      baseline("upper bound", baselines.upperBoundBps());
    } else {
      unequalRates();
    }
    if (result.contacts().isConstellation() && !result.inView().isEmpty()) {
      line("5th percentile", Words.rate(result.ratePercentilesBps().percentile(5)));
      baseline("Algorithm 1", baselines.paperP5RateBps());
      line("Median rate", Words.rate(result.ratePercentilesBps().median()));
    }
    long limited = result.inView().stream().filter(TerminalResult::hasFiniteNeed).count();
    if (limited > 0) {
      line("Demands met", result.satisfied() + " of " + limited);
    }
    line("Mean rate", Words.rate(rates.meanBps()));
    line("Jain's index", Words.index(result.wantingRates().jainIndex()));
  }

  private void flown() {
    List<Overflight> passes =
        result.contacts().passes().stream()
            .flatMap(pass -> Stream.ofNullable(pass.overflight()))
            .toList();
    if (!passes.isEmpty()) {
      List<String> satellites = passes.stream().map(Overflight::satellite).distinct().toList();
      line("Flown", Words.some(satellites) + ", from " + passes.get(0).start());
    }
  }

  /** Where some ask for little, theirs is the least rate, and that says nothing about fairness. */
  private void unequalRates() {
    if (result.satisfied() < result.inView().size()) {
      line("Least fair rate", Words.rate(result.wantingRates().leastBps()) + " " + Words.FAIR_RATE);
      baseline("Algorithm 1", baselines.paperMinWantingBps());
    }
    String bound =
        baselines.exist() ? " (upper bound " + Words.rate(baselines.upperBoundBps()) + ")" : "";
    line("Least of all", Words.rate(result.rates().leastBps()) + bound);
  }

  /** Prints the rate that the line before it is compared with, unless it was left out. */
  private void baseline(String name, double bps) {
    if (!Double.isNaN(bps)) {
      line("  " + name, Words.rate(bps));
    }
  }

  private void bursts() {
    String share = Words.percent((double) result.decoded(), (double) result.sent());
    String open = result.scenario().usesRadioLink() ? result.openBursts() + " open, " : "";
    line(
        "Bursts",
        "%s granted, %s%s sent, %s decoded (%s)"
            .formatted(result.grants(), open, result.sent(), result.decoded(), share));
  }

  private void simulation(SimulationDetails simulation) {
    String late = Words.count(simulation.lateGrants(), "late grant");
    boolean isRadio = result.scenario().usesRadioLink();
    if (simulation.ranInRealTime() && (result.grants() > 0 || !isRadio)) {
      late += ", median latency " + Words.digits(simulation.latency().p50Ms()) + " ms";
    }
    line("Over " + (isRadio ? "the radio" : simulation.transport()), late);
    if (simulation.skippedFrames() + simulation.fallbackSlots() > 0) {
      String frames = Words.count(simulation.skippedFrames(), "frame");
      String slots = Words.count(simulation.fallbackSlots(), "slot");
      line("Too slow for", frames + " (skipped), " + slots + " (filled by the cheap rule)");
    }
    String control = Words.bytes(simulation.controlBytes());
    if (isRadio) {
      line("Control bytes", control + " up and down" + perMessage(simulation.controlBytes()));
      line("Beacons", Words.bytes(simulation.downlink().beaconBytes()));
    } else if (Double.isFinite(result.controlShare())) {
      line(
          "Control link",
          control + ", " + Words.share(result.controlShare()) + " of what the uplink delivered");
    } else {
      line("Control link", control);
    }
    terminals("Only probed", result.terminalsFound(Diagnosis::suspended));
    terminals("Above their cap", result.terminalsFound(Diagnosis::ignoresCap));
    line("Violations", String.valueOf(simulation.violations()));
    simulation.violationExamples().forEach(example -> line("", example));
  }

  private String perMessage(long bytes) {
    MessageFigures messages = result.messages();
    return messages == null || messages.counts().delivered() == 0 || !result.carriesOnlyMessages()
        ? ""
        : ", " + bytes / messages.counts().delivered() + " B for each message delivered";
  }

  private void batteries(Batteries batteries) {
    if (batteries.hasLife()) {
      line(
          "Battery life", "median " + batteries.life(50) + ", 5th percentile " + batteries.life(5));
    }
    String daily = Words.amount(batteries.drawn().totalJ() / batteries.terminalDays(), "J");
    line("Drawn", daily + " a terminal a day: " + batteries.drawn().describe());
  }

  private void messages(MessageFigures own, List<AlohaResult> rivals) {
    line(Words.count(own.counts().made(), "message"), columns(MessageTable.headings(rivals)));
    for (MessageTable.FigureRow row : MessageTable.rows(own, rivals)) {
      line("  " + row.label(), columns(row.cells()));
    }
    rivals.forEach(rival -> line(rival.variant() + "'s best", rival.settings().describe()));
  }

  private static String columns(List<String> cells) {
    return cells.stream().map("%-13s"::formatted).collect(Collectors.joining());
  }

  private void terminals(String label, List<String> ids) {
    if (!ids.isEmpty()) {
      line(label, Words.some(ids));
    }
  }

  private void line(String label, String text) {
    out.printf("  %-17s%s%n", label, text.stripTrailing());
  }
}
