package evenpass.simulator.result;

import evenpass.controller.scenario.Run;
import evenpass.simulator.contact.FlownContacts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Figures as a person would say them. */
public final class Words {
  /** What sets the least fair rate apart from the plain least. */
  public static final String FAIR_RATE = "per unit of weight, of those who want more";

  private static final String NO_VALUE = "-";
  private static final int MOST_NAMED = 6;

  private Words() {}

  /** Returns a rate to four digits, in the unit that suits it. */
  public static String rate(double bps) {
    if (bps >= 1e6) {
      return digits(bps / 1e6) + " Mbit/s";
    }
    return bps >= 1e3 ? digits(bps / 1e3) + " kbit/s" : digits(bps) + " bit/s";
  }

  public static String digits(double value) {
    return rounded(value, 4);
  }

  private static String rounded(double value, int digits) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }

  public static String percent(double part, double whole) {
    return whole == 0 ? "0%" : String.format(Locale.ROOT, "%.1f%%", 100 * part / whole);
  }

  /** Returns a share as a percentage, or a dash if it has no value. */
  public static String share(double share) {
    return Double.isFinite(share) ? percent(share, 1) : NO_VALUE;
  }

  /** Returns a figure to three digits with its unit, or a dash if it has no value. */
  public static String amount(double value, String unit) {
    return Double.isFinite(value) ? rounded(value, 3) + " " + unit : NO_VALUE;
  }

  /** Returns a time in the unit that suits it, from seconds to years. */
  public static String time(double seconds) {
    double days = seconds / 86_400;
    if (days >= 2) {
      return days >= 365.25 ? amount(days / 365.25, "years") : amount(days, "days");
    }
    if (seconds >= 120) {
      return seconds >= 7200 ? amount(seconds / 3600, "h") : amount(seconds / 60, "min");
    }
    return amount(seconds, "s");
  }

  public static String bytes(long bytes) {
    return bytes >= 1_000_000
        ? amount((double) bytes / 1e6, "MB")
        : amount((double) bytes / 1e3, "kB");
  }

  /** Returns a count with its noun, such as "1 pass" or "2 passes". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : noun.endsWith("s") ? "es" : "s");
  }

  /** Returns the length of a run, such as "8 passes" or "24 hours with 9 passes". */
  public static String length(Run run, FlownContacts contacts) {
    String passes = count(contacts.passes().size(), "pass");
    if (contacts.isConstellation()) {
      passes += " of " + contacts.carriers().size() + " satellites";
    }
    if (run.hours().isEmpty()) {
      return passes;
    }
    double hours = run.hours().getAsDouble();
    return digits(hours) + (hours == 1 ? " hour" : " hours") + " with " + passes;
  }

  /** Returns the first few ids, and how many more there are. */
  public static String some(List<String> ids) {
    String named = String.join(", ", ids.subList(0, Math.min(ids.size(), MOST_NAMED)));
    return ids.size() > MOST_NAMED ? named + " and " + (ids.size() - MOST_NAMED) + " more" : named;
  }

  /** Returns Jain's index with three decimals, so that 1.000 reads as a measurement. */
  public static String index(double index) {
    return String.format(Locale.ROOT, "%.3f", index);
  }
}
