package evenpass.simulator.result;

/**
 * What a result's least rate is held against.
 *
 * @param paperMinRateBps the least rate that Algorithm 1, as published, gets on the same input
 * @param upperBoundBps a least rate that no schedule can beat
 */
public record Yardsticks(double paperMinRateBps, double upperBoundBps) {}
