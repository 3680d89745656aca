package evenpass.controller.schedule;

import java.util.List;
import java.util.OptionalLong;

/**
 * What the controller knows about a run of coming slots, usually the rest of a pass.
 *
 * <p>Slots and terminals are numbered from 0. A terminal keeps its number from call to call, until
 * the roster is reloaded. The values don't change during a call. An index out of range may throw
 * {@link IndexOutOfBoundsException}. The controller implements this interface, and may add to it.
 */
public interface Outlook {
  /** {@return the number of slots to decide} */
  int slots();

  /** {@return the number of terminals in the roster, whether or not they can be heard} */
  int terminals();

  /** {@return the most bursts that the receiver separates in one slot} */
  int nSic();

  /**
   * {@return a terminal's id}
   *
   * @param terminal from 0, below {@link #terminals}
   */
  String id(int terminal);

  /**
   * {@return the SNR expected at full power, as a plain ratio} It is 0 where the terminal may not
   * be picked, because it is out of view, out of touch or too weak to carry anything.
   *
   * @param slot from 0, below {@link #slots}
   * @param terminal from 0, below {@link #terminals}
   */
  double snr(int slot, int terminal);

  /**
   * {@return the standard deviation that margins allow for around that SNR; 0 in open loop}
   *
   * @param terminal from 0, below {@link #terminals}
   */
  double uncertaintyDb(int terminal);

  /**
   * {@return how far below full power the terminal can send}
   *
   * @param terminal from 0, below {@link #terminals}
   */
  double maxBackoffDb(int terminal);

  /**
   * {@return what the ledger will have credited to the terminal when these slots begin}
   *
   * @param terminal from 0, below {@link #terminals}
   */
  double creditBits(int terminal);

  /**
   * {@return the terminal's claim: at a weight of 2, twice the credit is fair}
   *
   * @param terminal from 0, below {@link #terminals}
   */
  double weight(int terminal);

  /**
   * {@return the most that the terminal has use for in these slots, which is often infinite}
   *
   * @param terminal from 0, below {@link #terminals}
   */
  double wantedBits(int terminal);

  /**
   * {@return what each of these bursts would carry, after rounding and margins}
   *
   * @param slot from 0, below {@link #slots}
   * @param picks the bursts that would share the slot, the first to be decoded first
   */
  long[] payloadBits(int slot, List<Pick> picks);

  /**
   * {@return what the plan in force has for a slot, as a start for a better one} It is empty if
   * there is none, and may name terminals that can no longer be picked.
   *
   * @param slot from 0, below {@link #slots}
   */
  List<Pick> planned(int slot);

  /** {@return whether the run ends with these slots, so that nothing can be made up later} */
  boolean endsRun();

  /** {@return the seed for any random choices, so that a run can be repeated} */
  long seed();

  /** {@return the operator's limit on the steps of one search, if there is one} */
  OptionalLong steps();
}
