package evenpass.simulator.run;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Errors;
import evenpass.simulator.air.Uplinks;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.MessageTraffic;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.transport.Transport;
import java.util.Optional;

/**
 * Finds a run's contacts, and every reason to refuse it before it begins. The commands that fly
 * share it with {@code check}, so that they can't disagree.
 */
public final class RunCheck {
  private final Scenario scenario;
  private final HeapEstimate heap;
  private final boolean simulates;
  private final Errors errors;

  private RunCheck(Scenario scenario, HeapEstimate heap, boolean simulates, Errors errors) {
    this.scenario = scenario;
    this.heap = heap;
    this.simulates = simulates;
    this.errors = errors;
  }

  /** Returns the setup of a plan. */
  public static RunSetup forPlan(Scenario scenario, boolean withBaselines) {
    return new RunCheck(scenario, HeapEstimate.ofPlan(scenario, withBaselines), false, new Errors())
        .setup();
  }

  /** Returns the setup of a simulation, whose agents are in this process or in shards. */
  public static RunSetup forSimulation(
      Scenario scenario, Transport transport, boolean inShards, boolean withBaselines) {
    HeapEstimate heap = HeapEstimate.ofSimulation(scenario, transport, inShards, withBaselines);
    return new RunCheck(scenario, heap, true, new Errors()).setup().withMessages(1);
  }

  /** Notes every reason to refuse a simulation in virtual time, which include those for a plan. */
  public static void noteErrors(Scenario scenario, Errors errors) {
    HeapEstimate heap = HeapEstimate.ofSimulation(scenario, Transport.VIRTUAL, false, true);
    RunCheck check = new RunCheck(scenario, heap, true, errors);
    check.checkWithoutSearch();
    check.search().ifPresent(contacts -> errors.attempt(() -> heap.requireFor(contacts)));
  }

  private RunSetup setup() {
    checkWithoutSearch();
    errors.attempt(heap::requireForTerminals);
    errors.throwIfAny();
    Optional<RunContacts> contacts = search();
    errors.throwIfAny();
    heap.requireFor(contacts.orElseThrow());
    return RunSetup.of(scenario, contacts.orElseThrow());
  }

  private void checkWithoutSearch() {
    if (simulates && scenario.run().hours().isPresent()) {
      errors.attempt(() -> Uplinks.checkCarriers(scenario));
      checkMessages(scenario.slotsOfHours());
    }
  }

  private Optional<RunContacts> search() {
    Optional<RunContacts> found = errors.read(() -> RunContacts.of(scenario));
    found.ifPresent(
        contacts -> {
          if (simulates) {
            checkMessages(contacts.timeline().slots());
          }
          errors.attempt(() -> SatelliteField.of(scenario, contacts));
        });
    return found;
  }

  private void checkMessages(long slots) {
    MessageTraffic traffic = Field.of(scenario).messages();
    if (traffic != null) {
      errors.attempt(() -> MessageSchedule.checkCount(scenario, slots, traffic));
    }
  }
}
