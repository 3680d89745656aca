package evenpass.controller.runtime;

import evenpass.common.time.Loop;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.session.ControllerCore;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the limits that can't be met, whenever there is more to say about them. */
final class MissedLimitLog {
  private static final Logger LOG = LoggerFactory.getLogger(MissedLimitLog.class);
  private static final int PERIOD_MS = 5000;
  private static final int QUIET_MS = 60_000;

  private MissedLimitLog() {}

  static void start(ControllerCore core, Loop slots) {
    slots.after(PERIOD_MS, () -> log(core, slots, List.of()));
  }

  private static void log(ControllerCore core, Loop slots, List<MissedLimit> logged) {
    List<MissedLimit> missed = core.missedLimits();
    List<MissedLimit> news = missed.stream().filter(limit -> !logged.contains(limit)).toList();
    news.forEach(limit -> LOG.warn("{}", limit.explanation()));
    slots.after(news.isEmpty() ? PERIOD_MS : QUIET_MS, () -> log(core, slots, missed));
  }
}
