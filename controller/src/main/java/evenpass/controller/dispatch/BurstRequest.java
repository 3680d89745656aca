package evenpass.controller.dispatch;

import evenpass.controller.schedule.Pick;

/** A burst that may send at up to the pick's power, and has use for so many bits. */
record BurstRequest(Pick pick, GrantReason reason, double mostBits) {
  int terminal() {
    return pick.terminal();
  }
}
