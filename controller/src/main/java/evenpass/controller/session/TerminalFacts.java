package evenpass.controller.session;

import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.controller.visibility.Terminal;
import org.jspecify.annotations.Nullable;

/**
 * What the controller knows about a terminal at one moment. It is immutable.
 *
 * @param contact null if it has not been heard since the controller started
 * @param snr what is expected at full power as a ratio, or 0 if it is out of view
 * @param isAssignedElsewhere whether it is in view, but left to another satellite
 * @param wantedBits what it has use for now, by its backlog and its demand
 * @param energyLeftJ infinite if it has no limit
 * @param rateBps of its decoded bursts, over about the last day
 * @param staysWeak whether it is too weak now, and for the whole of this contact
 * @param waitS the time in view with data since its last decoded burst
 * @param absentS the time in view for which its agent has not been ready
 */
public record TerminalFacts(
    Terminal terminal,
    @Nullable LastContact contact,
    Obstacle obstacle,
    double snr,
    boolean isAssignedElsewhere,
    double wantedBits,
    double energyLeftJ,
    double rateBps,
    boolean ignoresCap,
    boolean staysWeak,
    double waitS,
    double absentS) {

  public boolean isInTouch() {
    return contact != null && contact.isCurrent();
  }

  /**
   * The agent's latest status.
   *
   * @param aheadMs how far the agent's clock seemed to be ahead
   * @param isCurrent whether the agent still counts as in touch
   * @param obstacle what kept it from being served when it last said in this session that it was
   *     ready
   */
  public record LastContact(
      ExtendedStatus extended,
      long arrivedMs,
      long aheadMs,
      boolean isCurrent,
      Obstacle obstacle) {}
}
