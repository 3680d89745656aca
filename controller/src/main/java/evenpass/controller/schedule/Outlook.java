package evenpass.controller.schedule;

import java.util.List;
import java.util.OptionalLong;

/**
 * What the controller knows about a run of coming slots, usually the rest of a pass.
 *
 * <p>Slots and terminals are numbered from 0. A terminal keeps its number from call to call, until
 * the roster is reloaded. The values don't change during a call. The controller implements this
 * interface, and may add to it.
 */
public interface Outlook {
  /** Returns the number of slots to decide. */
  int slots();

  /** Returns the number of terminals in the roster, whether or not they can be heard. */
  int terminals();

  /** Returns the most bursts that the receiver separates in one slot. */
  int nSic();

  /** Returns a terminal's id. */
  String id(int terminal);

  /**
   * Returns the SNR expected at full power, as a plain ratio. It is 0 where the terminal may not be
   * picked, because it is out of view, out of touch or too weak to carry anything.
   */
  double snr(int slot, int terminal);

  /** Returns the standard deviation that margins allow for around that SNR; 0 in open loop. */
  double uncertaintyDb(int terminal);

  /** Returns how far below full power the terminal can send. */
  double maxBackoffDb(int terminal);

  /** Returns what the ledger will have credited to the terminal when these slots begin. */
  double creditBits(int terminal);

  /** Returns the terminal's claim: at a weight of 2, twice the credit is fair. */
  double weight(int terminal);

  /** Returns the most that the terminal has use for in these slots, which is often infinite. */
  double wantedBits(int terminal);

  /** Returns what each of these bursts would carry, after rounding and margins. */
  long[] payloadBits(int slot, List<Pick> picks);

  /**
   * Returns what the plan in force has for a slot, as a start for a better one. It is empty if
   * there is none, and may name terminals that can no longer be picked.
   */
  List<Pick> planned(int slot);

  /** Tells whether the run ends with these slots, so that nothing can be made up later. */
  boolean endsRun();

  /** Returns the seed for any random choices, so that a run can be repeated. */
  long seed();

  /** Returns the operator's limit on the steps of one search, if there is one. */
  OptionalLong steps();
}
