package evenpass.simulator.endtoend.chaos;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Terminal;
import java.util.List;

/** Who is in view in a run: the contacts that the controller is given, and the true SNRs. */
interface TrueVisibility {
  /** Returns the contacts for a roster, of a controller whose slot 0 is this slot on the wire. */
  Contacts contacts(List<Terminal> roster, long firstWireSlot);

  /** Returns the SNR as a ratio, in a slot on the wire as that controller means it. */
  double snrAtFullPower(String id, long wireSlot, long firstWireSlot);

  /** Tells whether a terminal sees the satellite, at a time of the controller's clock. */
  default boolean isInView(String id, long timeMs) {
    return true;
  }

  /** Returns how long a signal takes on the radio link, which is no time without an orbit. */
  default long delayUs(String id, long timeMs) {
    return 0;
  }
}
