package evenpass.controller.session;

import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import java.util.Map;

/** All that depends on the roster and the orbit, and so is replaced when they are reloaded. */
record RosterState(
    Scenario scenario,
    Contacts contacts,
    Map<String, Integer> indices,
    Dispatcher dispatcher,
    PresenceTracker presence,
    FleetView view) {}
