package evenpass.controller.scenario;

import evenpass.common.net.PacketOverhead;
import evenpass.common.net.RoundTrip;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.wire.ControlRates;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.visibility.Terminal;
import java.util.List;
import java.util.Optional;

/** Reads the scenario's {@code control}, and tells whether that link can carry the messages. */
final class ControlSection {
  // The sizes of short messages. Plain CoAP adds the least to them.
  private static final int STATUS_BYTES = 40;
  private static final int REPLY_BYTES = 40;
  private static final int APPOINTMENTS_BYTES = 200;
  private static final int GRANTS_BYTES = 39;
  private static final PacketOverhead OVERHEAD = PacketOverhead.coap("t000");

  private ControlSection() {}

  static ControlRates rates(Section control) {
    control.allow("rate_bps", "downlink_bps");
    double uplinkBps = control.number("rate_bps", 1, 1e12, 0);
    double downlinkBps = control.number("downlink_bps", 1, 1e12, uplinkBps);
    return new ControlRates(Math.round(uplinkBps), Math.round(downlinkBps));
  }

  /** Returns why the link is too slow for even one terminal, if it is. */
  static Optional<String> tooSlow(ControlRates rates, Timing timing, List<Terminal> terminals) {
    long statusMs = Math.round(rates.uplinkMs(OVERHEAD.statusBytes() + STATUS_BYTES));
    if (statusMs > ClockStepDetector.OLDEST_MESSAGE_MS) {
      return Optional.of(
          "a status takes %s ms at control.rate_bps, and may take %s; raise that rate"
              .formatted(statusMs, ClockStepDetector.OLDEST_MESSAGE_MS));
    }
    long grantMs = Math.round(rates.downlinkMs(OVERHEAD.grantsBytes() + GRANTS_BYTES));
    if (grantMs > ClockStepDetector.OLDEST_MESSAGE_MS) {
      return Optional.of(
          "a grant takes %s ms on the way down, and may take %s; raise control.downlink_bps"
              .formatted(grantMs, ClockStepDetector.OLDEST_MESSAGE_MS));
    }
    if (grantMs >= timing.leadMs()) {
      return Optional.of(
          "a grant takes %s ms on the way down, and lead_ms is %s; raise that or control.downlink_bps"
              .formatted(grantMs, timing.leadMs()));
    }
    double replyMs = rates.downlinkMs(OVERHEAD.replyBytes() + REPLY_BYTES + APPOINTMENTS_BYTES);
    long tripMs = statusMs + Math.round(replyMs);
    if (tripMs > RoundTrip.LONGEST_MS && terminals.stream().anyMatch(Terminal::sleeps)) {
      return Optional.of(
          "a status and a reply with appointments take %s ms, and may take %s; raise control.downlink_bps"
              .formatted(tripMs, RoundTrip.LONGEST_MS));
    }
    return Optional.empty();
  }
}
