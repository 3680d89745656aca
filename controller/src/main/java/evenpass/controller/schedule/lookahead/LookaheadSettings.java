package evenpass.controller.schedule.lookahead;

/**
 * The tuning of {@link Lookahead}. Each value stands with its reason in {@link #DEFAULT}. The
 * search reads them through static fields, which lets the compiler treat them as constants.
 */
record LookaheadSettings(
    Effort effort,
    Annealing annealing,
    Moves moves,
    Sampling sampling,
    Targets targets,
    Trimming trimming,
    Refilling refilling,
    Horizon horizon,
    Shares shares) {
  static final LookaheadSettings DEFAULT =
      new LookaheadSettings(
          new Effort(
              // A first window gets the usual steps, within limits that follow its size.
              /* usualSteps= */ 2.7e6,
              /* minStepsPerGrant= */ 1_000,
              /* maxStepsPerGrant= */ 15_000,
              /* maxSteps= */ 1e7,
              // More steps than these gain about 1%, which only a run's last window is worth.
              /* ampleSteps= */ 5e5,
              /* ampleStepsPerTerminal= */ 40_000,
              // A step's work grows with the bursts in a slot, so wide slots get fewer steps.
              /* wideSlotBursts= */ 18,
              // A window that hardly moves the ledger needs only this share of the steps.
              /* lateShare= */ 0.06,
              // A plan that can be reused needs few steps, and full heat would spoil it.
              /* replanShare= */ 0.1,
              /* maxSkippedCooling= */ 0.6,
              // The temperature falls with this power of a terminal's bursts. With few of them a
              // move changes its total by much, so larger losses must be accepted.
              /* maxTemperature= */ 1.1,
              /* temperatureDecay= */ 0.7,
              // A run's last window is evened out fully, since nothing can be made up later.
              /* maxSharpness= */ 500,
              // Losses and new estimates will undo a fine balance, so it isn't worth its cost.
              /* closedLoopSharpness= */ 20,
              // The sharpness falls with this power of the windows in the ledger. Evening out each
              // of many would force terminals into poor slots that they could have waited out.
              /* minSharpness= */ 4,
              /* sharpnessDecay= */ 1.3),
          new Annealing(
              // A sharp cost refuses most moves, so exploring starts soft and ends sharp and cool.
              /* firstSharpness= */ 4,
              /* lastSharpness= */ 120,
              /* lastTemperatureShare= */ 0.1,
              // Prices add up to this many times the sharpness. They move a little in each stage,
              // so that only a lasting lag counts.
              /* priceGain= */ 5,
              /* priceRate= */ 0.02,
              // A wider gap between levels counts as this, or one outlier would take all the range.
              /* maxLogLevelGap= */ 0.3,
              // Plans from earlier in the cooling may score well only because they are uneven.
              /* firstScoredProgress= */ 0.4,
              // A search that ends softer than this is meant to leave some lag for later windows.
              /* strictSharpness= */ 40,
              // Each stage begins with work for every terminal, which must not outweigh its steps.
              /* maxStages= */ 400,
              /* minStageStepsPerTerminal= */ 10,
              // The last steps go to the few terminals that are still behind.
              /* polishShare= */ 0.2,
              /* polishStages= */ 20),
          new Moves(
              // The shares of the moves that begin with a needy terminal. The rest alter a burst.
              /* grantShare= */ 0.12,
              /* swapShare= */ 0.18,
              // The shares among those that alter a burst. The rest are removals.
              /* tradeShare= */ 0.6,
              /* reorderShare= */ 0.19,
              /* powerChangeShare= */ 0.2,
              // The needy set the least rate, so their bursts are altered more often than others.
              /* needyBurstChance= */ 0.3,
              // A burst that comes in below full power disturbs the others in its slot less.
              /* backoffChance= */ 0.2,
              // Changes of power come in many sizes, for both coarse and fine adjustment.
              /* maxPowerChangeDb= */ 16,
              /* powerChangeOctaves= */ 8,
              // While a terminal waits too long, this share of the moves looks for a burst for it.
              /* overdueShare= */ 0.1,
              // With a limit on waiting, most bursts can move only a little.
              /* nearTradeShare= */ 0.6),
          new Sampling(
              // A draw takes the best of up to this many. The number varies, so none is ruled out.
              /* maxTerminalDraws= */ 6,
              /* maxSlotDraws= */ 4,
              // A nearby place in the decoding order carries about as much, so the move is small.
              /* samePositionChance= */ 0.6,
              /* neighbourChance= */ 0.6,
              // A shorter list of the neediest would be served long before it is renewed.
              /* shortlistShare= */ 0.125,
              /* minShortlist= */ 1024,
              /* minNarrowedShortlist= */ 32,
              // This many SNRs take 48 MiB with their slot numbers. A quick plan reads fewer.
              /* maxSnrs= */ 1 << 22,
              /* maxQuickSnrs= */ 1 << 20),
          new Targets(
              // Credit softens the search, which lets a terminal wait for a later window. A gap in
              // the ledger counts for at most this many windows, which limits that wait.
              /* maxGapWindows= */ 100,
              // Where cancellation leaves a residual, a weak terminal's last few percent would take
              // everyone else's silence. It gives up this part of the usual share, but no more than
              // this part of what it could carry.
              /* concessionRate= */ 0.01,
              /* maxConcession= */ 0.1,
              // Nobody should depend wholly on a distant pass, so a terminal keeps one in this many
              // of the bursts that the ledger alone would give it. A search may end a little short.
              /* burstsForOneKept= */ 5,
              /* enoughOfKept= */ 0.75,
              // Energy is not spread so thinly that a burst has less than this times the least SNR.
              /* usefulSnrRatio= */ 8),
          new Trimming(
              // Each trim lowers the interference, which may allow another. The gains soon dwindle.
              /* maxRounds= */ 12,
              /* largestTrimDb= */ 64,
              // A burst tries only this many other slots, so that a long pass takes no more work.
              /* candidateSlots= */ 64,
              // Moving a burst may delay its data, so it must save this share of its energy.
              /* leastSaving= */ 0.2),
          new Refilling(
              // A coarse plan and the windows built on it end equally sharp, so that they agree.
              /* firstSharpness= */ 4,
              /* lastSharpness= */ 100,
              // The sweeps before annealing, and in its place where plans soon go out of date.
              /* startSweeps= */ 16,
              /* constellationSweeps= */ 12,
              // A quick plan is awaited, and is flown only until the full search ends.
              /* quickSweeps= */ 2,
              /* quickSharpness= */ 16,
              // A slot is filled from this many more candidates than it has room for, and in this
              // many rounds. At one burst a round the work would grow with the cube of its width.
              /* spareCandidates= */ 12,
              /* fillRounds= */ 4,
              // A coarse plan is swept before it is first divided, and after each division.
              /* firstCoarseSweeps= */ 4,
              /* laterCoarseSweeps= */ 2,
              // Each division doubles the work, so it is done only as far as the crowd calls for.
              /* fewestDivisions= */ 2,
              /* mostDivisions= */ 6,
              /* mostBurstsPerTerminal= */ 4),
          new Horizon(
              // A satellite that flies alone looks this far, or over this many later contacts. What
              // was expected and didn't come is made up over about as long.
              /* longestS= */ 12 * 3600,
              /* mostContacts= */ 12,
              // The cost grows with samples times terminals, so a large fleet gets fewer samples.
              /* mostSamples= */ 600,
              /* mostTerminalSamples= */ 3_000_000,
              // A constellation's samples have one length, so a larger one, or a larger fleet,
              // looks less far.
              /* longestSharedS= */ 6 * 3600,
              /* shortestSharedS= */ 600,
              /* mostSatelliteHours= */ 100,
              /* mostTerminalHours= */ 10_000,
              // Under more satellites a terminal's chances hardly change, and the cost is too high.
              /* mostSatellites= */ 100,
              // To save work, a constellation's coarse plan is used for this share of its time.
              /* reuseShare= */ 0.1),
          new Shares(
              // What a slot is taken to carry, in telling light terminals from heavy ones.
              /* usualBpsHz= */ 4,
              // What is expected after such a gap is too far off to be a terminal's only service.
              /* longGapS= */ 1800,
              // The flexibility grows with a terminal's later chances. The least allows for the
              // coarse plan's own errors.
              /* leastFlexibility= */ 2,
              /* mostFlexibility= */ 200,
              // The channel changes slowly, so a window is sampled once in this many slots.
              /* sampleSlots= */ 10));

  /** For {@link SearchEffort}. */
  record Effort(
      double usualSteps,
      double minStepsPerGrant,
      double maxStepsPerGrant,
      double maxSteps,
      double ampleSteps,
      double ampleStepsPerTerminal,
      double wideSlotBursts,
      double lateShare,
      double replanShare,
      double maxSkippedCooling,
      double maxTemperature,
      double temperatureDecay,
      double maxSharpness,
      double closedLoopSharpness,
      double minSharpness,
      double sharpnessDecay) {}

  /** For {@link Annealer} and {@link Prices}. */
  record Annealing(
      double firstSharpness,
      double lastSharpness,
      double lastTemperatureShare,
      double priceGain,
      double priceRate,
      double maxLogLevelGap,
      double firstScoredProgress,
      double strictSharpness,
      int maxStages,
      int minStageStepsPerTerminal,
      double polishShare,
      int polishStages) {}

  /** For {@link RandomMoves}. */
  record Moves(
      double grantShare,
      double swapShare,
      double tradeShare,
      double reorderShare,
      double powerChangeShare,
      double needyBurstChance,
      double backoffChance,
      double maxPowerChangeDb,
      int powerChangeOctaves,
      double overdueShare,
      double nearTradeShare) {}

  /** For {@link MoveSampler} and {@link WindowSnrs}. */
  record Sampling(
      int maxTerminalDraws,
      int maxSlotDraws,
      double samePositionChance,
      double neighbourChance,
      double shortlistShare,
      int minShortlist,
      int minNarrowedShortlist,
      int maxSnrs,
      int maxQuickSnrs) {}

  /** For {@link BitTargets} and {@link LimitedBaseline}. */
  record Targets(
      double maxGapWindows,
      double concessionRate,
      double maxConcession,
      int burstsForOneKept,
      double enoughOfKept,
      double usefulSnrRatio) {}

  /** For {@link PowerTrimmer} and {@link BurstRelocator}. */
  record Trimming(int maxRounds, double largestTrimDb, int candidateSlots, double leastSaving) {}

  /** For {@link Refiller}, {@link SlotFiller} and {@link CoarsePlan}. */
  record Refilling(
      double firstSharpness,
      double lastSharpness,
      int startSweeps,
      int constellationSweeps,
      int quickSweeps,
      double quickSharpness,
      int spareCandidates,
      int fillRounds,
      int firstCoarseSweeps,
      int laterCoarseSweeps,
      int fewestDivisions,
      int mostDivisions,
      int mostBurstsPerTerminal) {}

  /** For {@link CoarseSampler}. */
  record Horizon(
      int longestS,
      int mostContacts,
      int mostSamples,
      int mostTerminalSamples,
      int longestSharedS,
      int shortestSharedS,
      int mostSatelliteHours,
      int mostTerminalHours,
      int mostSatellites,
      double reuseShare) {}

  /** For {@link FutureShareEstimator} and {@link CoarseForecast}. */
  record Shares(
      double usualBpsHz,
      int longGapS,
      double leastFlexibility,
      double mostFlexibility,
      int sampleSlots) {}
}
