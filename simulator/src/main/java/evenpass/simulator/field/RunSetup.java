package evenpass.simulator.field;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.RunContacts;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a run before it begins. Its parts and its baselines share it.
 *
 * @param indices each terminal's place in the roster, by its id
 * @param messages null in a plan, and without {@code field.messages}
 */
public record RunSetup(
    Scenario scenario,
    RunContacts contacts,
    Field field,
    Map<String, Integer> indices,
    @Nullable MessageSchedule messages) {
  /** Returns the setup of a run that makes no messages, as a plan doesn't. */
  public static RunSetup of(Scenario scenario, RunContacts contacts) {
    return new RunSetup(scenario, contacts, Field.of(scenario), scenario.indices(), null);
  }

  /** Returns the same with the field's messages, this many times as many as it states. */
  public RunSetup withMessages(double load) {
    MessageTraffic traffic = field.messages();
    if (traffic == null) {
      return this;
    }
    MessageSchedule schedule = new MessageSchedule(scenario, timeline(), traffic.times(load));
    return new RunSetup(scenario, contacts, field, indices, schedule);
  }

  /** Returns the same for a scenario that differs only in how it is scheduled, or in its limits. */
  public RunSetup with(Scenario other) {
    return new RunSetup(other, contacts, field, indices, messages);
  }

  /** Returns the contacts as the terminals have them. */
  public Timeline timeline() {
    return contacts.timeline();
  }

  public int terminals() {
    return scenario.terminals().size();
  }

  public int slotMs() {
    return scenario.timing().slotMs();
  }

  public double durationS() {
    return (double) timeline().slots() * scenario.timing().slotS();
  }

  public SatelliteField satellites() {
    return SatelliteField.of(scenario, contacts);
  }

  /** Returns the channel from each terminal to the satellite that is serving it. */
  public TrueChannel channel() {
    return new TrueChannel(scenario, timeline(), field.propagation());
  }
}
