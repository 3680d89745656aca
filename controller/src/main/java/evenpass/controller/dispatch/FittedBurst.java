package evenpass.controller.dispatch;

import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Pick;

/**
 * A request with its final power and payload.
 *
 * @param isTrial whether the payload is more than the forecast carries, to measure the channel
 */
record FittedBurst(
    BurstRequest request, double backoffDb, RateModel.BurstSize payload, boolean isTrial) {
  int terminal() {
    return request.terminal();
  }

  long bits() {
    return payload.bits();
  }

  Pick pick() {
    return new Pick(terminal(), backoffDb);
  }
}
