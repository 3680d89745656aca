package evenpass.simulator.bound;

/** The SNR of every terminal in every slot, both numbered from 0. */
public interface SnrTable {
  int slots();

  /** Returns the SNR at full power as a plain ratio, which is 0 out of view. */
  double snr(int slot, int terminal);

  /** Returns a later slot before which a terminal that has no SNR in this one has none either. */
  default int hiddenUntil(int slot, int terminal) {
    return slot + 1;
  }
}
