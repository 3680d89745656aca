package evenpass.controller.merge;

import evenpass.common.message.MalformedMessageException;
import evenpass.controller.fleet.EnergyUse;
import java.util.List;

/**
 * What one run of one controller has granted to some terminals, from its start until now. A later
 * version holds all that an earlier one did, in the same order, so any version may be lost.
 *
 * @param sequence rises with each version
 * @param writtenMs the time of the wall clock at which this version was made
 * @param ageMs the age of the writer's ledger at that time
 */
public record LedgerPage(Key key, long sequence, long writtenMs, long ageMs, List<Count> counts) {
  /** So many terminals fit the broker's packet limit, whatever their ids and their energy. */
  static final int MAX_COUNTS = 128;

  /** A day touches this many hours, when the last grants lie a little ahead. */
  static final int MAX_CHARGES = 26;

  /** By this time the ledger has forgotten all but about a thousandth of a page. */
  private static final long LIFE_MS = 7 * EnergyUse.DAY_MS;

  /**
   * Names a page.
   *
   * @param run drawn at each start, so that no restart can make a count go back
   */
  public record Key(int satellite, long run, int number) {}

  /**
   * The counts for one terminal.
   *
   * @param totalBits what was granted and not lost
   * @param recentBits the part of that which the writer's ledger still remembers
   * @param participationChanges how often the writer saw it give up its turns, or come back
   * @param current whether the last of those changes was that it came back
   * @param charges the energy of about the last day, with one charge for each hour of the clock
   */
  public record Count(
      String terminal,
      long totalBits,
      long recentBits,
      long participationChanges,
      boolean current,
      List<EnergyUse.Charge> charges) {
    static final Count NONE = new Count("", 0, 0, 0, false, List.of());

    public Count {
      charges = List.copyOf(charges);
    }
  }

  public LedgerPage {
    counts = List.copyOf(counts);
  }

  /** Reads what {@link #bytes} wrote. */
  public static LedgerPage parse(byte[] bytes) throws MalformedMessageException {
    return LedgerPageFormat.decode(bytes);
  }

  public byte[] bytes() {
    return LedgerPageFormat.encode(this);
  }

  /** Tells whether it is too old to count at this time of the wall clock. */
  public boolean isExpired(long nowMs) {
    return nowMs - writtenMs > LIFE_MS;
  }
}
