package evenpass.controller.scenario.input;

/** The most that an input may hold. docs/scenario.md states them for users. */
public final class Limits {
  public static final int TERMINALS = 250_000;
  public static final int SLOTS_IN_A_PASS = 1_000_000;
  public static final int PASSES = 100_000;
  public static final int LISTED_PASSES = 10_000;
  public static final int HOURS = 10_000;
  public static final int N_SIC = 1024;
  public static final long STEPS = 1_000_000_000_000L;

  /** The result files hold a row for each of slots times N_SIC. */
  public static final long BURSTS_IN_A_RUN = 10_000_000;

  public static final int SCENARIO_MIB = 1;
  public static final int TABLE_MIB = 32;
  public static final int SNR_TABLE_MIB = 64;
  public static final int NESTING = 8;
  public static final int ORBIT_NESTING = 32;
  public static final int UNUSABLE_ELEMENT_SETS = 100_000;

  /** Each column that is tried takes a reading of the whole file. */
  public static final int COLUMNS_TRIED_FOR_IDS = 32;

  /** Reading a file stops after this many errors. {@code check} lists them all. */
  static final int FOUND_ERRORS = 10_000;

  /** How many of a file's errors the other commands show. */
  public static final int SHOWN_ERRORS = 10;

  /** The same for a scenario, which has few enough keys to show every error. */
  static final int SHOWN_SCENARIO_ERRORS = 200;

  private Limits() {}
}
