package evenpass.simulator.field;

import static evenpass.simulator.field.Episode.FOR_EVER;

import evenpass.common.burst.BurstFormat;
import evenpass.common.error.Text;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Spelling;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Terminal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's {@code field} section. docs/scenario.md describes the keys.
 *
 * @param isIdeal whether it states nothing that a plan leaves out
 */
public record Field(
    Propagation propagation,
    ControlLink controlLink,
    Clocks clocks,
    Devices devices,
    @Nullable MessageTraffic messages,
    boolean isIdeal) {

  /**
   * How the uplink differs from the forecast.
   *
   * @param ricianKDb infinite where there is no Rician fading
   */
  public record Propagation(
      double gainErrorDb,
      double fadingDb,
      Episode fade,
      double fadeDepthDb,
      double fadeRampS,
      double ricianKDb) {
    public boolean isExact() {
      return gainErrorDb == 0 && fadingDb == 0 && fadeDepthDb == 0 && Double.isInfinite(ricianKDb);
    }
  }

  /** What happens to a control message, in either direction. */
  public record ControlLink(double loss, int delayMs, int jitterMs, boolean inViewOnly) {}

  /** How the terminals' clocks run, and how often they are set right. */
  public record Clocks(double driftPpm, double syncS) {}

  /** What is wrong with the terminals, when they are switched off, and what they have to send. */
  public record Devices(
      Episode dead,
      Episode ignoreCap,
      double overdriveDb,
      Episode beforeJoining,
      Episode away,
      Episode traffic,
      double trafficBps) {

    public boolean isOn(int terminal, double timeS) {
      return !beforeJoining.covers(terminal, timeS) && !away.covers(terminal, timeS);
    }

    /** Returns for how long a terminal is switched on in the first so many seconds of the run. */
    public double onS(int terminal, double durationS) {
      double fromS =
          beforeJoining.covers(terminal) ? Math.min(beforeJoining.untilS(), durationS) : 0;
      double awayS =
          away.covers(terminal)
              ? Math.min(away.untilS(), durationS) - Math.max(away.fromS(), fromS)
              : 0;
      return durationS - fromS - Math.max(0, awayS);
    }
  }

  static final double LONGEST_S = 1e9;

  public static Field of(Scenario scenario) {
    Field field = read(scenario.field(), scenario.terminals());
    scenario.field().throwIfAnyErrors();
    return field;
  }

  /** Notes any errors in the section. With no terminals, the ids in it are not checked. */
  public static Field read(Section field, List<Terminal> terminals) {
    field.allow(
        "gain_error_db",
        "fading_db",
        "rician_k_db",
        "fade",
        "message_loss",
        "delay_ms",
        "jitter_ms",
        "link_in_view_only",
        "clock_drift_ppm",
        "clock_sync_s",
        "dead",
        "dead_until_s",
        "ignore_cap",
        "overdrive_db",
        "join",
        "leave",
        "traffic",
        "messages",
        "merge_every_s",
        "cut_off",
        "kill");
    Map<String, Integer> roster = new HashMap<>();
    terminals.forEach(terminal -> roster.put(terminal.id(), roster.size()));
    SatelliteField.check(field);
    Devices devices = devices(field, roster);
    return new Field(
        propagation(field, roster),
        new ControlLink(
            field.number("message_loss", 0, 1, 0),
            field.whole("delay_ms", 0, 10_000, 0),
            field.whole("jitter_ms", 0, 10_000, 0),
            field.read("link_in_view_only", Value::yesOrNo).orElse(false)),
        new Clocks(
            field.number("clock_drift_ppm", 0, 200, 0),
            field.number("clock_sync_s", 1, LONGEST_S, FOR_EVER)),
        devices,
        field.has("messages") ? messages(field, roster, devices) : null,
        SatelliteField.KEYS.containsAll(field.keys()));
  }

  private static Propagation propagation(Section field, Map<String, Integer> roster) {
    Section fade =
        field.section("fade").allow("depth_db", "at_s", "ramp_s", "until_s", "terminals");
    return new Propagation(
        field.number("gain_error_db", 0, 20, 0),
        field.number("fading_db", 0, 20, 0),
        episode(fade, namedOrAll(fade, roster)),
        field.has("fade") ? fade.requireNumber("depth_db", "say how deep the fade is", 0, 100) : 0,
        fade.number("ramp_s", 0, LONGEST_S, 0),
        field.number("rician_k_db", -40, 60, Double.POSITIVE_INFINITY));
  }

  private static Devices devices(Section field, Map<String, Integer> roster) {
    Section join = field.section("join").allow("at_s", "terminals");
    Section leave = field.section("leave").allow("at_s", "until_s", "terminals");
    Section traffic = field.section("traffic").allow("bps", "terminals");
    for (String key : List.of("join", "leave")) {
      if (field.has(key)
          && !(field.section(key).has("at_s") && field.section(key).has("terminals"))) {
        field.refuse(key, "needs at_s and terminals");
      }
    }
    return new Devices(
        new Episode(
            0, field.number("dead_until_s", 0, LONGEST_S, FOR_EVER), named(field, "dead", roster)),
        new Episode(0, FOR_EVER, named(field, "ignore_cap", roster)),
        field.number("overdrive_db", 0, 30, 0),
        new Episode(0, join.number("at_s", 0, LONGEST_S, 0), named(join, "terminals", roster)),
        episode(leave, named(leave, "terminals", roster)),
        new Episode(0, FOR_EVER, field.has("traffic") ? namedOrAll(traffic, roster) : new BitSet()),
        field.has("traffic")
            ? traffic.requireNumber("bps", "say how fast data arises", 0, 1e12)
            : 0);
  }

  private static MessageTraffic messages(
      Section field, Map<String, Integer> roster, Devices devices) {
    Section messages =
        field
            .section("messages")
            .allow("bytes", "every_s", "expire_s", "urgent", "aligned", "terminals");
    BitSet terminals = namedOrAll(messages, roster);
    if (terminals.intersects(devices.traffic().terminals())) {
      field.refuse(
          "messages", "and field.traffic cover the same terminal; list other terminals in each");
    }
    Optional<Integer> bytes =
        messages.require(
            "bytes",
            "say how long a message is",
            v -> (int) v.whole(1, BurstFormat.MAX_MESSAGE_BYTES));
    double everyS =
        messages.requireNumber(
            "every_s", "say how often a terminal makes a message", 0.001, LONGEST_S);
    double expireS = messages.number("expire_s", 0.001, LONGEST_S, FOR_EVER);
    return new MessageTraffic(
        bytes.orElse(1),
        everyS,
        expireS,
        terminals,
        messages.read("urgent", Value::yesOrNo).orElse(false),
        messages.read("aligned", Value::yesOrNo).orElse(false));
  }

  static Episode episode(Section section, BitSet terminals) {
    double fromS = section.number("at_s", 0, LONGEST_S, 0);
    return new Episode(fromS, section.number("until_s", fromS, LONGEST_S, FOR_EVER), terminals);
  }

  private static BitSet namedOrAll(Section section, Map<String, Integer> roster) {
    BitSet terminals = named(section, "terminals", roster);
    terminals.set(0, section.has("terminals") ? 0 : roster.size());
    return terminals;
  }

  private static BitSet named(Section section, String key, Map<String, Integer> roster) {
    BitSet terminals = new BitSet();
    for (Value id : roster.isEmpty() ? List.<Value>of() : section.list(key)) {
      section.read(id, value -> indexOf(value, roster)).ifPresent(terminals::set);
    }
    return terminals;
  }

  private static int indexOf(Value id, Map<String, Integer> roster) {
    Integer index = roster.get(id.text());
    if (index == null) {
      String nearest = Spelling.nearest(id.text(), new TreeSet<>(roster.keySet()));
      throw id.expected("the id of a terminal, such as " + Text.quote(nearest));
    }
    return index;
  }
}
