package evenpass.controller.fleet;

/**
 * What is kept about one terminal's channel from one run to the next.
 *
 * @param errorDb its own error, on top of the fleet's
 * @param variance of that estimate, in units of the fading's; 0 if it was never heard
 * @param pauseS the time between its probes; 0 unless it is suspended
 */
public record ChannelEstimate(double errorDb, double variance, double pauseS, boolean ignoresCap) {}
