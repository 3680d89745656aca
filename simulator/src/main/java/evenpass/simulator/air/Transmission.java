package evenpass.simulator.air;

/** What a radio really sent. */
public record Transmission(int terminal, double powerDbm, long payloadBits, int mode) {}
