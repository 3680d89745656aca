package evenpass.controller.runtime;

import evenpass.common.time.Loop;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.session.ControllerCore;
import java.util.List;

/** Sends this satellite's counts to the others of its constellation, and merges theirs. */
record LedgerExchange(ControllerCore core, LedgerLink link, Loop slots) {
  private static final int PERIOD_MS = 5000;

  /** A satellite that is back in touch merges this many at a time, so that no frame is late. */
  private static final int MERGED_AT_ONCE = 16;

  private static final int PAUSE_MS = 10;

  /** Exchanges now and then regularly. The clock must be set, since counts expire by it. */
  void start() {
    core.repeat(
        PERIOD_MS,
        () -> {
          link.send(core.takeLedgerUpdate());
          mergeArrived();
        });
  }

  private void mergeArrived() {
    List<LedgerPage> arrived = link.receive(MERGED_AT_ONCE);
    arrived.forEach(core::mergeLedger);
    if (arrived.size() == MERGED_AT_ONCE) {
      slots.after(PAUSE_MS, this::mergeArrived);
    }
  }
}
