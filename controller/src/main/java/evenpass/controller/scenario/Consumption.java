package evenpass.controller.scenario;

import evenpass.common.wire.ControlRates;
import evenpass.controller.scenario.input.Section;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a terminal's hardware takes from its battery, which only the simulator uses, and how its
 * control messages travel.
 *
 * @param usesRadioLink whether they go through the radio itself, and not over a link of their own
 */
public record Consumption(
    Optional<Draw> draw,
    OptionalDouble batteryJ,
    ControlRates controlRates,
    boolean usesRadioLink) {
  private static final double MAX_W = 1e6;

  public static final Consumption UNKNOWN =
      new Consumption(Optional.empty(), OptionalDouble.empty(), ControlRates.UNSTATED, false);

  /** The watts that a terminal draws asleep, awake, and sending at full power. */
  public record Draw(double sleepW, double listenW, double sendW) {
    /** Returns the draw while it radiates this share of its full power. */
    public double sendingW(double shareOfFullPower) {
      return listenW + shareOfFullPower * (sendW - listenW);
    }
  }

  static Consumption read(Section terminals, Section control) {
    return new Consumption(
        terminals.has("draw") ? Optional.of(draw(terminals.section("draw"))) : Optional.empty(),
        terminals.optionalNumber("battery_j", 1e-3, 1e12),
        ControlSection.rates(control),
        ControlSection.isRadio(control));
  }

  private static Draw draw(Section draw) {
    draw.allow("sleep_w", "listen_w", "send_w");
    String why = "a draw has sleep_w, listen_w and send_w";
    double sleepW = draw.requireNumber("sleep_w", why, 0, MAX_W);
    double listenW = draw.requireNumber("listen_w", why, sleepW, MAX_W);
    return new Draw(sleepW, listenW, draw.requireNumber("send_w", why, listenW, MAX_W));
  }
}
