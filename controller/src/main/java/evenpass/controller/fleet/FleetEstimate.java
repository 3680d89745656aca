package evenpass.controller.fleet;

/**
 * What is kept about the whole fleet's channel from one run to the next.
 *
 * @param errorDb the error that all terminals share
 * @param caution a factor on all margins
 */
public record FleetEstimate(double errorDb, double fadingDb, double spreadDb, double caution) {}
