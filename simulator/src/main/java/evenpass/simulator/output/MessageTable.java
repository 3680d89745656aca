package evenpass.simulator.output;

import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Evenpass's figures for messages, beside ALOHA's if there are any, as the console and the report
 * show them.
 */
public final class MessageTable {
  /** One figure, in words. ALOHA's is empty if it was left out. */
  public record FigureRow(String label, String evenpass, String aloha) {}

  private MessageTable() {}

  /** Leaves out the figures that neither has a value for. */
  public static List<FigureRow> rows(MessageFigures evenpass, @Nullable AlohaResult aloha) {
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
    return figures.entrySet().stream()
        .map(
            figure ->
                new FigureRow(
                    figure.getKey(),
                    figure.getValue().apply(evenpass),
                    aloha == null ? "" : figure.getValue().apply(aloha.figures())))
        .toList();
  }
}
