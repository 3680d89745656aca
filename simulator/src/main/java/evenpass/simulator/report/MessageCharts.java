package evenpass.simulator.report;

import evenpass.simulator.output.MessageTable;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.MessageFigures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the messages fared, by Evenpass and, unless they were left out, by its rivals.
 *
 * @param delays the least that the orbit allows comes last
 */
record MessageCharts(
    MessageDeadlines.Counts counts,
    List<String> headings,
    List<MessageTable.FigureRow> rows,
    List<String> rivalSettings,
    List<Delays> delays) {
  /**
   * The delays of some of the messages.
   *
   * @param share of the messages made, how many these are
   */
  record Delays(String name, double share, List<Double> percentilesS) {}

  static @Nullable MessageCharts of(@Nullable MessageFigures own, List<AlohaResult> rivals) {
    if (own == null) {
      return null;
    }
    double share = own.counts().deliveredShare();
    List<Delays> delays = new ArrayList<>();
    delays.add(new Delays("Evenpass", share, own.delayS().percentiles()));
    for (AlohaResult rival : rivals) {
      MessageFigures other = rival.figures();
      delays.add(
          new Delays(
              rival.variant().name(),
              other.counts().deliveredShare(),
              other.delayS().percentiles()));
    }
    delays.add(new Delays("wait for a pass", share, own.leastDelayS().percentiles()));
    return new MessageCharts(
        own.counts(),
        MessageTable.headings(rivals),
        MessageTable.rows(own, rivals),
        rivals.stream().map(rival -> rival.settings().describe()).toList(),
        delays);
  }
}
