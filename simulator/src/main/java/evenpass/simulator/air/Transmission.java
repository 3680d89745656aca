package evenpass.simulator.air;

/** What a radio really sent. */
public record Transmission(
    int terminal, double powerDbm, long payloadBits, int mode, int dopplerHz) {
  /** Makes one that allows for no Doppler shift. */
  public Transmission(int terminal, double powerDbm, long payloadBits, int mode) {
    this(terminal, powerDbm, payloadBits, mode, 0);
  }
}
