package evenpass.simulator.mission;

import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageTraffic;
import evenpass.simulator.result.Words;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Prints a survey: the link budget, the coverage, and the capacity beside the demand. */
public final class SurveyPrinter {
  private final Survey survey;
  private final Scenario scenario;
  private final PrintWriter out;
  private final List<String> warnings = new ArrayList<>();

  public SurveyPrinter(Survey survey, PrintWriter out) {
    this.survey = survey;
    this.out = out;
    scenario = survey.scenario();
  }

  public void print() {
    if (survey.seesAnyone()) {
      new LinkBudgetTable(survey, out).print();
      out.println();
    }
    coverage();
    out.println();
    capacity();
    out.println();
    scenario.radioSchedule().ifPresent(this::radioLink);
    warnings.forEach(warning -> out.println("Warning: " + warning));
    out.flush();
  }

  private void coverage() {
    int[] seen = terminals(survey::isSeen);
    String span = Words.time(survey.samples().spanS());
    String step = Words.time(survey.samples().stepS());
    boolean repeats = survey.samples().repeats();
    out.println(
        repeats
            ? "Coverage of the strip, which is one pass of " + span + " that repeats"
            : "Coverage over " + span + " from the start, sampled every " + step);
    line(
        "In view at some time",
        seen.length + " of " + Words.count(scenario.terminals().size(), "terminal"));
    if (seen.length > 0 && Arrays.stream(seen).allMatch(t -> survey.longestGapS(t) == 0)) {
      line("Passes a day", "those terminals are always in view");
      line("Longest gap", "none");
    } else if (seen.length > 0) {
      if (!repeats) {
        IntFunction<String> passes = t -> String.format(Locale.ROOT, "%.1f", survey.passesADay(t));
        line("Passes a day", spread(seen, survey::passesADay, passes));
      }
      IntFunction<String> gap = t -> Words.time(survey.longestGapS(t));
      line("Longest gap", spread(seen, t -> -survey.longestGapS(t), gap));
    }
    warnOf(terminals(t -> !survey.isSeen(t)), "never in view in that time");
    warnOf(
        terminals(t -> survey.isSeen(t) && !survey.isHeard(t)),
        "in view, but always too weak for the modem");
  }

  private void capacity() {
    Field field = Field.of(scenario);
    double[] demandsBps = new double[scenario.terminals().size()];
    Arrays.setAll(demandsBps, t -> demandBps(field, t));
    double statedBps = Arrays.stream(demandsBps).filter(Double::isFinite).sum();
    long unlimited = terminals(t -> Double.isInfinite(demandsBps[t]) && survey.isHeard(t)).length;
    double capacityBps = survey.capacityBps();
    out.println("Capacity, gaps included, if the terminals in view take turns at full power");
    line("Capacity", volume(capacityBps));
    if (Arrays.stream(demandsBps).anyMatch(Double::isFinite)) {
      String share =
          capacityBps > 0 ? ", or " + Words.percent(statedBps, capacityBps) + " of that" : "";
      line("Demand", volume(statedBps) + share);
    }
    if (unlimited > 0) {
      String each = Words.rate(Math.max(0, capacityBps - statedBps) / (double) unlimited);
      String heard = Words.count(unlimited, "terminal") + " that can be heard";
      line("Demand with no limit", heard + ", at " + each + " each on average");
    }
    if (statedBps > capacityBps) {
      warnings.add("the demand is above the capacity, so backlogs will grow.");
    }
  }

  private void radioLink(RadioSchedule radio) {
    out.println("The radio link, at " + Words.rate((double) radio.downlinkBps()) + " down");
    line("Beacons", "one every " + Words.time(radio.periodSlots() * scenario.timing().slotS()));
    line(
        "Grants",
        "the downlink carries those of "
            + Words.count(radio.mostGrants(), "burst")
            + " a slot, and N_SIC is "
            + scenario.run().nSic());
    line(
        "Status in a burst",
        "up to " + scenario.statusBits() / Byte.SIZE + " B, which the capacity leaves out");
    out.println();
  }

  private double demandBps(Field field, int terminal) {
    double bps = scenario.terminals().get(terminal).demandBps();
    MessageTraffic messages = field.messages();
    if (messages != null && messages.terminals().get(terminal)) {
      return Math.min(bps, (double) Byte.SIZE * messages.bytes() / messages.everyS());
    }
    return field.devices().traffic().covers(terminal)
        ? Math.min(bps, field.devices().trafficBps())
        : bps;
  }

  private String spread(
      int[] terminals, ToDoubleFunction<Integer> merit, IntFunction<String> figure) {
    List<Integer> ranked =
        Arrays.stream(terminals).boxed().sorted(Comparator.comparingDouble(merit)).toList();
    int worst = ranked.get(0);
    return "%s for the median of those, and %s for the worst (%s)"
        .formatted(figure.apply(ranked.get(ranked.size() / 2)), figure.apply(worst), id(worst));
  }

  private void warnOf(int[] terminals, String what) {
    if (terminals.length > 0) {
      String subject =
          Words.count(terminals.length, "terminal") + (terminals.length == 1 ? " is " : " are ");
      List<String> ids = Arrays.stream(terminals).mapToObj(this::id).toList();
      warnings.add(subject + what + ": " + Words.some(ids));
    }
  }

  private static String volume(double bps) {
    return Words.rate(bps) + " (" + Words.bytes(Math.round(bps * 86_400 / Byte.SIZE)) + " a day)";
  }

  private int[] terminals(IntPredicate test) {
    return IntStream.range(0, scenario.terminals().size()).filter(test).toArray();
  }

  private String id(int terminal) {
    return scenario.terminals().get(terminal).id();
  }

  private void line(String label, String text) {
    out.printf("  %-22s%s%n", label, text);
  }
}
