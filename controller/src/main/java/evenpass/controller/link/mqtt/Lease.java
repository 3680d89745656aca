package evenpass.controller.link.mqtt;

import evenpass.controller.scenario.Timing;

/**
 * Decides whether this controller may serve its beam, where a broker lets any number connect.
 *
 * <p>The one that serves keeps publishing claims. It may grant only while its own claims come back,
 * which shows that any rival hears them too, and only once every rival has been silent for so long
 * that all its grants have run out. So a controller that is cut off or paused stops before another
 * starts. Times are on the steady clock. Safe across threads.
 */
final class Lease {
  static final int CLAIM_PERIOD_MS = 250;

  /** How long after a claim was made it still lets its maker grant. */
  static final int TERM_MS = 2000;

  /**
   * A rival may grant for a term after its last claim, and its last grants then have to run out.
   */
  static final int TAKEOVER_MS = TERM_MS + Timing.HOLD_OFF_MS;

  /**
   * Long enough to hear a rival. At a start, the controller's own hold-off covers earlier grants.
   */
  static final int FIRST_LISTEN_MS = 3 * CLAIM_PERIOD_MS;

  private static final long NEVER = Long.MIN_VALUE;

  private final String id;
  private boolean claiming;
  private long listenUntilMs = NEVER;
  private long rivalUntilMs = NEVER;
  private long heldUntilMs = NEVER;
  private long quietUntilMs = NEVER;
  private long inTouchMs = NEVER;
  private long tickedMs;

  Lease(String id) {
    this.id = id;
  }

  /**
   * Returns the id under which a controller claims. That of a constellation ends in its satellite.
   */
  static String claimant(String clientId, int satellite) {
    return satellite == 0 ? clientId : clientId + "." + satellite;
  }

  /** Tells whether a claimant is a rival. The other satellites of a constellation are not. */
  boolean competesWith(String claimant) {
    String own = satelliteOf(id);
    String other = satelliteOf(claimant);
    return own.isEmpty() || other.isEmpty() || own.equals(other);
  }

  private static String satelliteOf(String claimant) {
    int dot = claimant.indexOf('.');
    return dot < 0 ? "" : claimant.substring(dot);
  }

  /** Starts over on a new connection, since anything may have happened without one. */
  synchronized void connected(long nowMs) {
    if (listenUntilMs == NEVER) {
      listenUntilMs = nowMs + FIRST_LISTEN_MS;
    } else {
      // The one that served listens less long than one that stood by, and so goes on serving.
      listenUntilMs = nowMs + (claiming ? Timing.HOLD_OFF_MS : TAKEOVER_MS);
    }
    claiming = false;
    heldUntilMs = NEVER;
    tickedMs = nowMs;
  }

  /**
   * Must be called once in each claim period. A late call shows that the program was paused, so the
   * silence since the last one proves nothing: a rival's claims may be waiting to be read.
   */
  synchronized void tick(long nowMs) {
    if (nowMs - tickedMs > 2 * CLAIM_PERIOD_MS) {
      listenUntilMs = Math.max(listenUntilMs, nowMs + FIRST_LISTEN_MS);
    }
    tickedMs = nowMs;
  }

  /** Tells whether to publish a claim now. */
  synchronized boolean claims(long nowMs) {
    if (!claiming && nowMs >= listenUntilMs && !hasRival(nowMs)) {
      claiming = true;
      inTouchMs = nowMs;
    }
    return claiming;
  }

  synchronized void heardOwn(long claimedMs, long nowMs) {
    if (nowMs > inTouchMs + TERM_MS) {
      // A rival may have served unheard. It stops on hearing this claim, but its grants run on.
      quietUntilMs = nowMs + Timing.HOLD_OFF_MS;
    }
    inTouchMs = Math.max(inTouchMs, claimedMs);
    heldUntilMs = Math.max(heldUntilMs, claimedMs + TERM_MS);
  }

  /** Of two that both claim, the one whose id sorts first goes on. */
  synchronized void heardRival(String rival, long nowMs) {
    rivalUntilMs = nowMs + TAKEOVER_MS;
    claiming &= id.compareTo(rival) < 0;
  }

  synchronized boolean hasRival(long nowMs) {
    return nowMs < rivalUntilMs;
  }

  synchronized boolean isHeld(long nowMs) {
    return nowMs >= quietUntilMs && nowMs < heldUntilMs && !hasRival(nowMs);
  }
}
