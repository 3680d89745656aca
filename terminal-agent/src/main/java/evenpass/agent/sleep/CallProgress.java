package evenpass.agent.sleep;

import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Receipt;
import org.jspecify.annotations.Nullable;

/**
 * Follows whether a call gets any data through. A grant alone doesn't show that, since a controller
 * whose modem is dead goes on granting. Times are on the steady clock.
 */
final class CallProgress {
  /** Fading doesn't lose this many bursts in a row. */
  private static final int MAX_UNCONFIRMED_BURSTS = 8;

  /** Within this time of its arming, a burst has been sent and its receipt has come. */
  private static final int CONFIRMATION_MS = 5000;

  private @Nullable Receipt lastReceipt;
  private long lastMs;
  private boolean hasDelivered;
  private int unconfirmedBursts;
  private long firstUnconfirmedMs;

  CallProgress(long nowMs) {
    lastMs = nowMs;
  }

  /** The first receipt of a call shows only what earlier calls have achieved. */
  void noteReceipt(Receipt receipt, long nowMs) {
    Receipt before = lastReceipt;
    lastReceipt = receipt;
    if (before != null
        && !(before.stored().containsAll(receipt.stored())
            && before.parts().containsAll(receipt.parts()))) {
      noteDelivery(nowMs);
    }
  }

  /**
   * A radio's own data gets no receipts. Its bursts count as delivered, unless the controller says
   * that it doesn't hear them.
   */
  void noteBursts(int count, boolean getReceipts, Obstacle obstacle, long nowMs) {
    if (!getReceipts && obstacle != Obstacle.SUSPENDED) {
      noteDelivery(nowMs);
    } else {
      firstUnconfirmedMs = unconfirmedBursts == 0 ? nowMs : firstUnconfirmedMs;
      unconfirmedBursts += count;
    }
  }

  /** Starts the wait anew, although nothing has got through. */
  void restartWait(long nowMs) {
    lastMs = nowMs;
  }

  boolean hasDelivered() {
    return hasDelivered;
  }

  long waitedMs(long nowMs) {
    return nowMs - lastMs;
  }

  boolean areBurstsLost(long nowMs) {
    return unconfirmedBursts >= MAX_UNCONFIRMED_BURSTS
        && nowMs - firstUnconfirmedMs >= CONFIRMATION_MS;
  }

  private void noteDelivery(long nowMs) {
    lastMs = nowMs;
    hasDelivered = true;
    unconfirmedBursts = 0;
  }
}
