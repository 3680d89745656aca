package evenpass.agent.radio;

import java.time.Duration;
import java.time.Instant;

/**
 * One transmission that the agent has checked against the safety rules.
 *
 * @param slot the slot that it was granted in, counted in slot lengths from the Unix epoch
 * @param start when to begin sending, with the guard time and the timing advance already applied
 * @param duration how long to send
 * @param powerDbm the power, which must not be exceeded
 * @param payloadBits what the burst carries; pad it if less is waiting
 * @param mode the mode of the rate table, from 1 for the slowest, or 0 where there is no table
 * @param dopplerHz the shift on the way up; send this much below the carrier to cancel it
 */
public record Burst(
    long slot,
    Instant start,
    Duration duration,
    double powerDbm,
    long payloadBits,
    int mode,
    int dopplerHz) {}
