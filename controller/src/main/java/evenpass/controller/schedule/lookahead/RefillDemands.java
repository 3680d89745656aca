package evenpass.controller.schedule.lookahead;

import java.util.function.IntToDoubleFunction;

/**
 * What decides each terminal's share when a {@link Refiller} fills slots.
 *
 * @param owedBits what it gets before any level counts
 * @param wantedBits the most that it has use for, which may be infinite
 * @param affordableBursts how many bursts at full power it has energy for, which may be infinite
 */
record RefillDemands(
    Levels levels,
    IntToDoubleFunction owedBits,
    IntToDoubleFunction wantedBits,
    IntToDoubleFunction affordableBursts) {}
