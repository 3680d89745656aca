package evenpass.simulator.run;

import evenpass.controller.page.FleetSnapshot;
import evenpass.controller.page.Monitor;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.result.Cause;
import evenpass.simulator.result.StateHistory;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/**
 * Asks every few seconds what the page of its satellite would show for each terminal in view. It
 * runs on the slot thread, and takes a large fleet in parts so that no frame is held up.
 */
final class StateSampler {
  private static final int LOOKS_IN_A_CONTACT = 100;
  private static final int SHORTEST_PERIOD_MS = 1000;
  private static final int LONGEST_PERIOD_MS = 10_000;
  private static final int TERMINALS_A_STEP = 1024;

  private final RunContacts contacts;
  private final SatelliteField field;
  private final int terminals;
  private final int slotMs;
  private final Map<Integer, Supplier<FleetSnapshot>> pages = new HashMap<>();
  private final StateHistory history = new StateHistory();
  private int nextTerminal;
  private long nextMs;

  StateSampler(RunSetup setup) {
    contacts = setup.contacts();
    field = setup.satellites();
    terminals = setup.terminals();
    slotMs = setup.slotMs();
  }

  /** Starts on a controller that has its roster, and has not been opened. */
  void follow(int controller, Monitor monitor) {
    pages.put(controller, monitor.lazySnapshots());
  }

  void forget(int controller) {
    pages.remove(controller);
  }

  /** Looks at the next terminals, if it is time to. */
  void sample(long slot) {
    long nowMs = slot * slotMs;
    if (nowMs < nextMs
        || slot >= contacts.timeline().slots()
        || contacts.timeline().at(slot).isGap()) {
      return;
    }
    int end = Math.min(terminals, nextTerminal + TERMINALS_A_STEP);
    IntPredicate inView = contacts.timeline().inView(slot);
    Map<Integer, FleetSnapshot> snapshots = new HashMap<>();
    for (int terminal = nextTerminal; terminal < end; terminal++) {
      if (inView.test(terminal)) {
        look(terminal, slot, snapshots);
      }
    }
    long contactMs = (long) contacts.timeline().at(slot).pass().slots() * slotMs;
    long periodMs =
        Math.max(SHORTEST_PERIOD_MS, Math.min(LONGEST_PERIOD_MS, contactMs / LOOKS_IN_A_CONTACT));
    nextMs = nowMs + periodMs * (end - nextTerminal) / terminals;
    nextTerminal = end % terminals;
  }

  StateHistory history() {
    return history;
  }

  private void look(int terminal, long slot, Map<Integer, FleetSnapshot> snapshots) {
    int controller = contacts.controllerAt(slot, terminal);
    Supplier<FleetSnapshot> page = pages.get(controller);
    if (slot * slotMs >= field.killedMs(controller)) {
      history.note(terminal, slot, Cause.KILLED);
    } else if (page != null) {
      FleetSnapshot snapshot = snapshots.computeIfAbsent(controller, any -> page.get());
      Cause.of(snapshot.explain(terminal).state())
          .ifPresent(state -> history.note(terminal, slot, state));
      if (!history.wasHeard(terminal) && snapshot.hasHeard(terminal)) {
        history.noteHeard(terminal);
      }
    }
  }
}
