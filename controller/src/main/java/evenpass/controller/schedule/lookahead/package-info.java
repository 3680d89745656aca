/**
 * The scheduler that plans a whole window at once.
 *
 * <p>{@code FutureShareEstimator} first works out what each terminal can expect from other passes,
 * by a {@code CoarsePlan} of the coming hours. {@code WindowSearch} then lays a first schedule into
 * a {@code MutablePlan}, and {@code BurstMatcher} finds a burst for those left out. The {@code
 * Annealer} tries {@code RandomMoves} for as long as the {@code SearchEffort} allows, and the
 * {@code Objective} judges each against the {@code BitTargets}. Last, {@code PowerTrimmer} takes
 * out the power that buys nothing. {@code LookaheadSettings} holds the tuning.
 *
 * <p>A terminal's <i>level</i> is its credit plus its planned bits, over its weight. The searches
 * lower the sum of the levels to the power of minus the <i>sharpness</i>, so the greater the
 * sharpness, the more the worst-served count. A <i>contender</i> is a terminal that has use for
 * bits and can be heard at some time in the window.
 */
@NullMarked
package evenpass.controller.schedule.lookahead;

import org.jspecify.annotations.NullMarked;
