package evenpass.simulator.mission;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.TerminalPositions;
import evenpass.simulator.result.Words;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Prints the link budget line by line, at the highest and the lowest elevation of a survey. Where a
 * narrow beam points elsewhere at both, a third column has the strongest signal.
 */
final class LinkBudgetTable {
  private record Link(
      String heading, Terminal terminal, TerminalPositions.LinkTerms terms, double snr) {}

  private static final int LEAST_WIDTH = 15;
  private static final double MUCH_STRONGER = Decibels.toRatio(3);

  private final Survey survey;
  private final Scenario scenario;
  private final List<Link> links = new ArrayList<>();
  private final PrintWriter out;

  LinkBudgetTable(Survey survey, PrintWriter out) {
    this.survey = survey;
    this.out = out;
    scenario = survey.scenario();
    Survey.Sighting highest = survey.highest();
    links.add(link("Best elevation", highest));
    links.add(link("Worst elevation", survey.lowest()));
    if (survey.strongest().snr() > MUCH_STRONGER * highest.snr()) {
      links.add(link("Best SNR", survey.strongest()));
    }
  }

  void print() {
    RateModel modem = scenario.openLoop().rateModel();
    row("Link budget", Link::heading);
    text("Terminal", link -> link.terminal().id());
    number("Elevation", "deg", link -> link.terms().elevationDeg());
    number("Range", "km", link -> link.terms().rangeM() / 1000);
    number("Off the beam's axis", "deg", link -> link.terms().offAxisDeg());
    number("Transmit power", "dBm", link -> link.terminal().maxPowerDbm());
    number("Terminal antenna gain", "dBi", link -> link.terminal().gainDbi());
    number("Free-space path loss", "dB", link -> link.terms().pathLossDb());
    number("Other losses", "dB", link -> link.terms().lossesDb());
    number("Satellite antenna gain", "dBi", link -> link.terms().beamGainDbi());
    number(
        "Received power", "dBm", link -> link.terms().noiseDbm() + Decibels.fromRatio(link.snr()));
    number("Noise", "dBm", link -> link.terms().noiseDbm());
    number("SNR", "dB", link -> Decibels.fromRatio(link.snr()));
    if (modem.table() != null) {
      number(
          "Margin to the slowest mode",
          "dB",
          link -> Decibels.fromRatio(link.snr() / modem.leastSnr()));
    }
    text("Rate alone in a slot", link -> Words.rate(rateAloneBps(modem, link.snr())));
  }

  private double rateAloneBps(RateModel modem, double snr) {
    long bits = modem.payloads(new double[] {snr}, new double[1])[0].bits();
    return (double) bits / scenario.timing().slotS();
  }

  private Link link(String heading, Survey.Sighting seen) {
    return new Link(
        heading,
        scenario.terminals().get(seen.terminal()),
        survey.samples().sites().linkTerms(seen.satellite(), seen.terminal()),
        seen.snr());
  }

  private void number(String label, String unit, ToDoubleFunction<Link> value) {
    text(label, link -> String.format(Locale.ROOT, "%.1f %-3s", value.applyAsDouble(link), unit));
  }

  private void text(String label, Function<Link, String> value) {
    row("  " + label, value);
  }

  private void row(String label, Function<Link, String> value) {
    int width =
        links.stream()
            .mapToInt(link -> link.terminal().id().length())
            .reduce(LEAST_WIDTH, Math::max);
    StringBuilder row = new StringBuilder("%-30s".formatted(label));
    links.forEach(link -> row.append((" %" + width + "s").formatted(value.apply(link))));
    out.println(row.toString().stripTrailing());
  }
}
