package evenpass.agent.radio;

import java.time.Instant;

/**
 * A packet that a radio has heard on the downlink.
 *
 * @param start when its first bit arrived, to within about 0.1 ms. It is by the clock that starts
 *     the radio's bursts, which need not show the right time.
 * @param bytes all its bytes, which then belong to the agent
 */
public record ReceivedPacket(Instant start, byte[] bytes) {}
