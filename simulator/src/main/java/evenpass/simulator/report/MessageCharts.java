package evenpass.simulator.report;

import evenpass.simulator.output.MessageTable;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.MessageFigures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the messages fared, by Evenpass and by ALOHA.
 *
 * @param delays the least that the orbit allows comes last
 */
record MessageCharts(
    MessageDeadlines.Counts counts,
    List<MessageTable.FigureRow> rows,
    String alohaSettings,
    List<Delays> delays) {
  /**
   * The delays of some of the messages.
   *
   * @param share of the messages made, how many these are
   */
  record Delays(String name, double share, List<Double> percentilesS) {}

  static @Nullable MessageCharts of(@Nullable MessageFigures own, @Nullable AlohaResult aloha) {
    if (own == null || aloha == null) {
      return null;
    }
    double share = own.counts().deliveredShare();
    MessageFigures other = aloha.figures();
    return new MessageCharts(
        own.counts(),
        MessageTable.rows(own, aloha),
        aloha.settings().describe(),
        List.of(
            new Delays("Evenpass", share, own.delayS().percentiles()),
            new Delays("ALOHA", other.counts().deliveredShare(), other.delayS().percentiles()),
            new Delays("wait for a pass", share, own.leastDelayS().percentiles())));
  }
}
