package evenpass.controller.scenario;

import evenpass.common.budget.Decibels;
import evenpass.common.budget.Licence;
import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.input.Column;
import evenpass.controller.scenario.input.Value;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;

/** The columns of a terminals file, their usual names, and the units that those names state. */
final class RosterColumns {
  private static final String THING =
      "(terminal|station|stn|device|dev|enddevice|node|site|sensor|buoy|platform|asset|unit|tracker"
          + "|modem|gateway|location|wmo|wigos|icao)";

  /** The names that can only mean an id. */
  static final Column PLAIN_ID =
      Column.named("id", "(terminal|station|device|node)(id)?|identifier");

  static final Column ID =
      PLAIN_ID.orElse(
          THING + "(id|identifier|code|no|nr|number)",
          "(dev|device)?eui|imei|imsi|iccid|mmsi|serial(no|number)?|uu?id",
          "featureid",
          "code|ident|callsign|icao|wmo|usaf",
          THING + "?name",
          THING + "|label|title");

  private static final String DEGREES = "(deg|degrees|dd|decimal|wgs84)?";
  private static final String POSITION = "(gps|decimal|" + THING + ")?";
  static final Column LAT =
      Column.named("lat", "lat(itude)?" + DEGREES + "n?")
          .orElse(POSITION + "lat(t?itude)?(dms|d?dm)?");
  static final Column LON =
      Column.named("lon", "(lon|lng|long|longitude)" + DEGREES + "e?")
          .orElse(POSITION + "(lon|lng|long|longt?itude)(dms|d?dm)?");

  /** A bare elevation or height may be an angle, a mast's height or in feet, so it is not taken. */
  static final Column ALTITUDE =
      Column.named("altitude_m", "(alt|altitude)(m|meters|metres)?|(elevation|elev|height)m")
          .orElse(
              THING + "?(alt|altitude|elevation|elev|height)(in)?(m|meters|metres|masl|km|ft|feet)")
          .suggestedFor(THING + "?(alt|altitude|elev|elevation|height)(a?m?sl|a?msl)?");

  private static final String WATTS = "(dbm|dbw|m?w|(milli)?watts?)";
  private static final String SENT = "(tx|transmit|transmitter|output|rf)";
  private static final String ANY_POWER = SENT + "?(power|pwr)";

  /**
   * A bare power may be a battery's charge or a kind of supply, so it is not taken. An EIRP
   * includes the antenna's gain, so it is not even suggested.
   */
  static final Column POWER =
      Column.named("max_power_dbm", "maxpower|(tx)?powerdbm")
          .orElse(
              "(max(imum)?%s|%s(max|limit)|pmax)%s?".formatted(ANY_POWER, ANY_POWER, WATTS),
              SENT + "(power|pwr)" + WATTS + "?|(power|pwr|ptx|(max)?tx)" + WATTS)
          .suggestedFor("(max|peak)?" + ANY_POWER + "(level|cap|out)?" + WATTS + "?|dbm|watts?");

  static final Column GAIN =
      Column.named("gain_dbi", "(antenna)?gain(dbi?)?")
          .orElse("(tx)?(antenna|ant)?gain(db[id]?c?)?")
          .suggestedFor("(max|peak|tx|ant|antenna|terminal)+(gain|dbi|gaindbi?)|dbi");
  static final Column WEIGHT =
      Column.named("weight").suggestedFor("(fair|service|scheduling)?(weight|priority|share)");
  static final Column DEMAND =
      Column.named("demand_bps", "demand(bits)?")
          .orElse("demand([km]?(bps|bits?(per)?s(ec)?|bs)|bytes?(per)?(s|sec|second|hour|day))")
          .suggestedFor("(uplink|mean|data)?(demand|throughput|traffic)([km]?bps|bytes|rate)?");
  static final Column MASK =
      Column.named("min_elevation_deg")
          .orElse(
              "(min(imum)?(elevation|elev|el|horizon)|(elevation|elev|el|horizon)(mask|min)|horizon"
                  + "|maskangle)(angle)?(deg|degrees)?|maskdeg")
          .suggestedFor("mask|(elevation|elev|el)(cutoff|limit)(deg)?");

  static final Column ENERGY =
      Column.named("energy_j_per_day", "(max)?energy(limit|budget)?(j|joules)(per)?day")
          .suggestedFor("(max|daily)?(energy|joules)(limit|budget|cap)?(j|wh)?((per)?day)?");
  static final Column SLEEP =
      Column.named("sleep", "sleeps|sleeper").suggestedFor("(can|is)?sleep(ing|y|mode|enabled)?");

  static final Column DUTY_CYCLE =
      Column.named("duty_cycle", "(max|tx)?dutycycle(limit|max)?(pct|percent)?")
          .suggestedFor("(max|tx)?(duty|airtime)(limit|share|pct|percent)?");

  /** A bare EIRP may be what a terminal sends, and not what it may send, so it is not taken. */
  static final Column EIRP =
      Column.named("max_eirp_dbm", "(max(imum)?eirp|eirp(limit|max))" + WATTS + "?");

  static final List<Column> ALL =
      List.of(
          ID,
          LAT,
          LON,
          MASK,
          ALTITUDE,
          POWER,
          GAIN,
          WEIGHT,
          DEMAND,
          ENERGY,
          SLEEP,
          DUTY_CYCLE,
          EIRP);

  private static final double METRES_PER_FOOT = 0.3048;
  private static final double DIPOLE_DBI = 2.15;
  private static final Pattern KILOBYTES_OR_MEGABYTES = Pattern.compile("[kKM]B(ps|/s)");

  private static final Pattern PERCENT = Pattern.compile("(?i)%|pct|percent");

  private RosterColumns() {}

  static double altitudeM(Value cell) {
    String heading = Column.letters(cell.name());
    double unitM =
        heading.endsWith("ft") || heading.endsWith("feet")
            ? METRES_PER_FOOT
            : heading.endsWith("km") ? 1000 : 1;
    return cell.number(Math.floor(-500 / unitM), Math.floor(50_000 / unitM)) * unitM;
  }

  static double powerDbm(Value cell) {
    String heading = Column.letters(cell.name());
    if (heading.endsWith("dbw")) {
      return cell.number(-90, 50) + 30;
    }
    if (heading.endsWith("mw") || heading.contains("milliwatt")) {
      return Decibels.fromRatio(cell.number(1e-6, 1e8));
    }
    if (heading.endsWith("w") || heading.contains("watt")) {
      return Decibels.fromRatio(cell.number(1e-9, 1e5) * 1000);
    }
    return cell.powerDbm();
  }

  static double gainDbi(Value cell) {
    double gain = cell.number(-60, 90);
    return Column.letters(cell.name()).endsWith("dbd") ? gain + DIPOLE_DBI : gain;
  }

  static double demandBps(Value cell) {
    String heading = Column.letters(cell.name());
    double bits = heading.contains("demandk") ? 1e3 : heading.contains("demandm") ? 1e6 : 1;
    if (heading.contains("byte") || KILOBYTES_OR_MEGABYTES.matcher(cell.name()).find()) {
      bits *= Byte.SIZE;
    }
    double seconds = heading.endsWith("day") ? 86_400 : heading.endsWith("hour") ? 3600 : 1;
    return cell.number(0, 1e12 / bits) * bits / seconds;
  }

  /** Reads a share, or a percentage where the cell or its heading says so. */
  static double dutyCycle(Value cell) {
    Value bare = cell.withText(cell.text().replaceFirst("\\h*%$", ""));
    if (!bare.equals(cell) || PERCENT.matcher(cell.name()).find()) {
      return BigDecimal.valueOf(bare.number(1e-4, 100)).movePointLeft(2).doubleValue();
    }
    try {
      return cell.number(Licence.MIN_DUTY_CYCLE, 1);
    } catch (BadInputException e) {
      throw cell.expected("a share from 0.000001 to 1 such as 0.01, or a percentage such as 1%");
    }
  }

  static double energyJPerDay(Value cell) {
    return cell.number(0, 1e12);
  }
}
