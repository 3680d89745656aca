package evenpass.controller.cycle;

import evenpass.controller.contact.Contacts;
import evenpass.controller.scenario.Scenario;
import java.util.Map;

/** All that depends on the roster and the orbit, and so is replaced when they are reloaded. */
record RosterState(
    Scenario scenario,
    Contacts contacts,
    Map<String, Integer> indices,
    Dispatcher dispatcher,
    PresenceTracker presence,
    FleetView view) {}
