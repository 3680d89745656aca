package evenpass.common.fields;

/** Checks on the values in messages. They keep later arithmetic from overflowing. */
public final class Range {
  /** The end of the year 9999. */
  public static final long LAST_MS = 253_402_300_799_999L;

  private Range() {}

  public static void check(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be from " + least + " to " + most + ", but is " + value);
    }
  }

  public static void checkPower(String name, double dbm) {
    // Written so that NaN fails: it would pass every later comparison against a limit.
    if (!(Math.abs(dbm) <= 200)) {
      throw new IllegalArgumentException(name + " must be from -200 to 200, but is " + dbm);
    }
  }

  public static void checkUnsignedInt(String name, long value) {
    check(name, value, 0, 0xffff_ffffL);
  }

  public static void checkSession(int session) {
    check("session", session, 0, 0xffff);
  }
}
