package evenpass.controller.dispatch;

/**
 * The tuning values of the dispatcher and its stages.
 *
 * @param outcomeWaitS an outcome that takes longer than this is ignored, so that a silent receiver
 *     uses up no memory
 * @param fillEnergyShare a burst that the cheap rule adds takes at most this share of a terminal's
 *     energy, since no plan spreads its energy over the day
 * @param trustInOpenGrants what a grant whose outcome is open counts for in the last slots of a
 *     run, where a loss could not be made up
 * @param noProbesAtEndS this near the end of a run, a place that is spent on a terminal which has
 *     long been silent could not be made up
 * @param sleeperMarginDb a sleeper pays more for the seconds that a repeat keeps it awake than for
 *     this much more power
 * @param trialUncertaintyDb an uncertainty beyond this can make a margin that leaves nothing of any
 *     channel
 */
public record DispatchSettings(
    double outcomeWaitS,
    double fillEnergyShare,
    double trustInOpenGrants,
    double noProbesAtEndS,
    double sleeperMarginDb,
    double trialUncertaintyDb,
    Waits waits,
    SmallBacklogs smallBacklogs,
    Sleepers sleepers) {
  public static final DispatchSettings SETTINGS =
      new DispatchSettings(
          /* outcomeWaitS= */ 60,
          /* fillEnergyShare= */ 0.01,
          /* trustInOpenGrants= */ 0.5,
          /* noProbesAtEndS= */ 5,
          /* sleeperMarginDb= */ 3,
          /* trialUncertaintyDb= */ 5,
          new Waits(
              /* allTriesFail= */ 1e-6,
              /* mostReserved= */ 1.0 / 3,
              /* earlySlots= */ 2,
              /* energyShare= */ 0.01),
          new SmallBacklogs(
              /* longestWaitS= */ 120,
              /* spacing= */ 0.75,
              /* worthwhileBpsHz= */ 0.25,
              /* worthWaitingDb= */ 1,
              /* closingTries= */ 2,
              /* samples= */ 32,
              /* mostBookingsASlot= */ 256),
          new Sleepers(
              /* listeningShare= */ 0.045,
              /* longQueue= */ 10,
              /* turnBits= */ 262_144,
              /* settingS= */ 45,
              /* marginDb= */ 1,
              /* backoffStepDb= */ 3,
              /* mostBackoffDb= */ 12,
              /* mostInASlot= */ 4));

  /**
   * The values for the limit on waiting.
   *
   * @param allTriesFail where bursts get lost, the limit leaves time for repeats until all of them
   *     fail this rarely
   * @param mostReserved those repeats get at most this share of the limit
   * @param earlySlots the slot of a deadline may be full of planned bursts that are due too, so
   *     other bursts go this much sooner
   * @param energyShare an overdue burst takes at most this share of a terminal's energy, unless the
   *     smallest burst takes more
   */
  public record Waits(
      double allTriesFail, double mostReserved, int earlySlots, double energyShare) {}

  /**
   * The values for the timing of small backlogs.
   *
   * @param longestWaitS the longest that data waits for more data or for a better channel
   * @param spacing the share of that time by which a burst for very little follows the one before
   * @param worthwhileBpsHz a backlog that fills a burst at this rate is worth one at any time
   * @param worthWaitingDb a later slot is worth waiting for if it is this much better
   * @param closingTries the last burst of a view leaves time for this many tries in all
   * @param samples how many slots are looked at in the search for the best one
   * @param mostBookingsASlot keeps a frame short when thousands report at once; the rest are booked
   *     in the next slots
   */
  public record SmallBacklogs(
      double longestWaitS,
      double spacing,
      double worthwhileBpsHz,
      double worthWaitingDb,
      int closingTries,
      int samples,
      int mostBookingsASlot) {}

  /**
   * The values for the sleepers of the radio link.
   *
   * @param listeningShare what waiting for a slot costs, as a share of sending in it at full power.
   *     A small modem listens on 3% of that, and can send in only two slots of three.
   * @param longQueue with this many waiting, time counts double, since some may set before their
   *     turn
   * @param turnBits a larger backlog takes turns with others, where a smaller one is sent in one go
   * @param settingS one that sets within this time may get no other call
   * @param marginDb takes the place of {@code sleeperMarginDb}, since a repeat costs only a second
   * @param backoffStepDb the powers that are tried are this far apart
   * @param mostBackoffDb with less power, listening would cost more than sending
   * @param mostInASlot more would add power and hardly any bits
   */
  public record Sleepers(
      double listeningShare,
      double longQueue,
      double turnBits,
      double settingS,
      double marginDb,
      double backoffStepDb,
      double mostBackoffDb,
      int mostInASlot) {}
}
