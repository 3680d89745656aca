package evenpass.simulator.result;

import java.util.Locale;

/** The kinds of random access that Evenpass is compared with. */
public enum AlohaVariant {
  /** Slotted ALOHA, whose receiver decodes each slot by itself. */
  ALOHA,

  /**
   * The same, but a packet that is decoded is also cancelled from the slots of its other copies.
   */
  CRDSA;

  /** Returns its name in the result files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
