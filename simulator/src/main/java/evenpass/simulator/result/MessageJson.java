package evenpass.simulator.result;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The parts of {@code summary.json} about messages and batteries. A figure with no value is null.
 */
final class MessageJson {
  private MessageJson() {}

  static void write(Result result, @Nullable AlohaResult aloha, JsonGenerator json)
      throws IOException {
    batteries(Batteries.of(result).orElse(null), json);
    Optional<MessageFigures> messages = MessageFigures.of(result);
    if (messages.isPresent()) {
      json.writeObjectFieldStart("messages");
      figures(messages.get(), json);
      json.writeEndObject();
    }
    if (aloha == null && messages.isPresent()) {
      json.writeNullField("aloha");
    } else if (aloha != null) {
      json.writeObjectFieldStart("aloha");
      figures(aloha.figures(), json);
      settings(aloha.settings(), json);
      json.writeEndObject();
    }
  }

  static void number(String name, double value, JsonGenerator json) throws IOException {
    json.writeObjectField(name, Double.isFinite(value) ? value : null);
  }

  private static void figures(MessageFigures figures, JsonGenerator json) throws IOException {
    MessageDeadlines.Counts counts = figures.counts();
    json.writeNumberField("made", counts.made());
    json.writeNumberField("reachable", counts.reachable());
    json.writeNumberField("delivered", counts.delivered());
    number("delivered_share", counts.deliveredShare(), json);
    json.writeNumberField("due", counts.due());
    json.writeNumberField("on_time", counts.onTime());
    number("on_time_share", counts.onTimeShare(), json);
    percentiles("delay_s", figures.delayS(), 95, json);
    percentiles("least_delay_s", figures.leastDelayS(), 95, json);
    number("radiated_j_per_message", figures.radiatedJPerMessage(), json);
    number("drawn_j_per_message", figures.drawnJPerMessage(), json);
    batteries(figures.batteries(), json);
  }

  private static void batteries(@Nullable Batteries batteries, JsonGenerator json)
      throws IOException {
    if (batteries != null) {
      percentiles("battery_days", batteries.lifeDays(), 5, json);
      DrawnEnergy drawn = batteries.drawn();
      json.writeObjectFieldStart("drawn_j");
      number("sleeping", drawn.sleepingJ(), json);
      number("listening", drawn.listeningJ(), json);
      number("bursts", drawn.burstsJ(), json);
      number("control", drawn.controlJ(), json);
      json.writeEndObject();
    }
  }

  private static void settings(AlohaSettings settings, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("settings");
    json.writeNumberField("repeats", settings.repeats());
    json.writeNumberField("window_slots", settings.windowSlots());
    json.writeNumberField("spacing_slots", settings.spacing());
    json.writeNumberField("packet_bytes", settings.packetBytes());
    number("margin_db", settings.marginDb(), json);
    number("least_spare_db", settings.leastSpareDb(), json);
    json.writeEndObject();
  }

  /** Writes the median, and the percentile at the worse end. */
  private static void percentiles(String name, Distribution values, int worse, JsonGenerator json)
      throws IOException {
    json.writeObjectFieldStart(name);
    number("p50", values.median(), json);
    number("p" + worse, values.percentile(worse), json);
    json.writeEndObject();
  }
}
