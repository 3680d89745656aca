package evenpass.simulator.endtoend.chaos;

import evenpass.agent.link.radio.SignalPath;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import java.util.List;

/** One short pass for ever. Its SNRs depend on a terminal's id alone, and so outlast a reload. */
final class RepeatingPass implements TrueVisibility {
  private static final int SLOTS = 40;
  private static final int DELAY_US = 4000;

  private final int delayUs;

  /** A beacon without an orbit gives no timing advance, so on the radio link there is no delay. */
  RepeatingPass(boolean usesRadioLink) {
    delayUs = usesRadioLink ? 0 : DELAY_US;
  }

  private record SinePass(List<Terminal> roster, int delayUs) implements Pass {
    @Override
    public int slots() {
      return SLOTS;
    }

    @Override
    public double snr(int slot, int terminal) {
      return snrOf(roster.get(terminal).id(), slot);
    }

    @Override
    public SignalPath signalPath(int slot, int terminal) {
      return new SignalPath(delayUs, 0);
    }
  }

  @Override
  public Contacts contacts(List<Terminal> roster, long firstWireSlot) {
    return new Timeline(List.of(new SinePass(roster, delayUs))).repeating();
  }

  @Override
  public double snrAtFullPower(String id, long wireSlot, long firstWireSlot) {
    return snrOf(id, wireSlot - firstWireSlot);
  }

  private static double snrOf(String id, long slot) {
    double phase = (double) Math.floorMod(slot, SLOTS) / SLOTS;
    return 8 + 4 * StrictMath.sin(2 * Math.PI * phase + id.hashCode());
  }
}
