package evenpass.controller.scenario;

import evenpass.common.budget.Decibels;
import evenpass.common.net.PacketOverhead;
import evenpass.common.net.RoundTrip;
import evenpass.common.radiolink.StatusBurst;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.wire.ControlRates;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Terminal;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the scenario's {@code control}, and tells whether that link can carry the messages. */
final class ControlSection {
  private static final Logger LOG = LoggerFactory.getLogger(ControlSection.class);

  /** No small terminal could reach a satellite with a burst that needs more. */
  private static final double MOST_OPEN_SNR_DB = 20;

  // The sizes of short messages. Plain CoAP adds the least to them.
  private static final int STATUS_BYTES = 40;
  private static final int REPLY_BYTES = 40;
  private static final int APPOINTMENTS_BYTES = 200;
  private static final int GRANTS_BYTES = 39;
  private static final PacketOverhead OVERHEAD = PacketOverhead.coap("t000");

  private ControlSection() {}

  static ControlRates rates(Section control) {
    control.allow("link", "rate_bps", "downlink_bps");
    control.read("link", ControlSection::checkLink);
    double uplinkBps = control.number("rate_bps", 1, 1e12, 0);
    if (isRadio(control)) {
      // A terminal's status then goes in its bursts, so its own rate doesn't matter.
      String why = "with link: radio, say what each satellite's downlink carries";
      return new ControlRates(0, Math.round(control.requireNumber("downlink_bps", why, 1, 1e12)));
    }
    double downlinkBps = control.number("downlink_bps", 1, 1e12, uplinkBps);
    return new ControlRates(Math.round(uplinkBps), Math.round(downlinkBps));
  }

  static boolean isRadio(Section control) {
    return control.find("link").filter(link -> link.text().equalsIgnoreCase("radio")).isPresent();
  }

  /** Throws if the radio link can't work in a scenario, and warns if it holds the scenario back. */
  static void checkRadio(Section control, Scenario scenario, RadioSchedule schedule) {
    schedule
        .fault()
        .ifPresent(
            why -> {
              throw control.error("downlink_bps", why);
            });
    RateModel rates = scenario.rateModel();
    if (rates.sinrFor(Byte.SIZE * StatusBurst.LEAST_OPEN_BYTES)
        > Decibels.toRatio(MOST_OPEN_SNR_DB)) {
      throw control.error(
          "link",
          "needs a burst to hold %s bytes, for a status and some data; raise slot_ms or link.bandwidth_hz"
              .formatted(StatusBurst.LEAST_OPEN_BYTES));
    }
    if (schedule.mostGrants() < scenario.run().nSic()) {
      LOG.warn(
          "{}: control.downlink_bps carries the grants for only {} of the {} bursts that a slot"
              + " could have",
          scenario.name(),
          schedule.mostGrants(),
          scenario.run().nSic());
    }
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

  private static Value checkLink(Value link) {
    if (!link.text().equalsIgnoreCase("ip") && !link.text().equalsIgnoreCase("radio")) {
      throw link.expected("ip or radio");
    }
    return link;
  }
}
