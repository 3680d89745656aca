package evenpass.simulator.output;

import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Evenpass's figures for messages, beside those of its rivals if there are any, as the console and
 * the report show them.
 */
public final class MessageTable {
  /** One figure in words, with a cell for Evenpass and then one for each rival. */
  public record FigureRow(String label, List<String> cells) {}

  private MessageTable() {}

  public static List<String> headings(List<AlohaResult> rivals) {
    return Stream.concat(Stream.of("Evenpass"), rivals.stream().map(own -> own.variant().name()))
        .toList();
  }

  /** Leaves out the figures that the scenario gives no value. */
  public static List<FigureRow> rows(MessageFigures evenpass, List<AlohaResult> rivals) {
    Map<String, Function<MessageFigures, String>> figures = new LinkedHashMap<>();
    figures.put("delivered", own -> Words.share(own.counts().deliveredShare()));
    figures.put("deliverable", own -> Words.share(own.counts().reachableShare()));
    if (evenpass.counts().due() > 0) {
      figures.put("on time", own -> Words.share(own.counts().onTimeShare()));
    }
    figures.put("median delay", own -> Words.time(own.delayS().median()));
    figures.put("wait for pass", own -> Words.time(own.leastDelayS().median()));
    figures.put("radiated each", own -> Words.amount(own.radiatedJPerMessage(), "J"));
    Batteries batteries = evenpass.batteries();
    if (batteries != null) {
      figures.put("drawn each", own -> Words.amount(own.drawnJPerMessage(), "J"));
    }
    if (batteries != null && batteries.hasLife()) {
      figures.put("median battery", own -> Words.time(own.medianBatteryDays() * 86_400));
    }
    List<MessageFigures> columns =
        Stream.concat(Stream.of(evenpass), rivals.stream().map(AlohaResult::figures)).toList();
    return figures.entrySet().stream()
        .map(
            figure ->
                new FigureRow(figure.getKey(), columns.stream().map(figure.getValue()).toList()))
        .toList();
  }
}
