package evenpass.controller.session;

import evenpass.common.time.Loop;
import evenpass.common.wire.Obstacle;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.LastStatus;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the facts about the terminals of one roster. It is for the slot thread. */
public final class FleetView {
  private static final int SAMPLES_A_CONTACT = 16;

  private final Scenario scenario;
  private final Contacts contacts;
  private final Dispatcher dispatcher;
  private final TerminalContext[] terminals;
  private final FrameTimer timer;
  private final Loop loop;
  private final boolean hasStarted;
  private @Nullable AppointmentPlanner appointments;

  FleetView(
      Scenario scenario,
      Contacts contacts,
      Dispatcher dispatcher,
      FrameTimer timer,
      Loop loop,
      boolean hasStarted) {
    this.scenario = scenario;
    this.contacts = contacts;
    this.dispatcher = dispatcher;
    terminals = dispatcher.fleet().terminals();
    this.timer = timer;
    this.loop = loop;
    this.hasStarted = hasStarted;
  }

  public Scenario scenario() {
    return scenario;
  }

  public Contacts contacts() {
    return contacts;
  }

  /** Returns the slot of the run that is decided next. */
  public long nextSlot() {
    return timer.nextSlot();
  }

  /** Returns the slot on the wire that is slot 0 of the run. */
  public long firstWireSlot() {
    return timer.firstWireSlot();
  }

  public List<MissedLimit> missedLimits() {
    return dispatcher.missedLimits();
  }

  /** Returns what makes the appointments, once the run has begun. */
  public Optional<AppointmentPlanner> appointments() {
    return Optional.ofNullable(appointments);
  }

  public TerminalFacts facts(int index) {
    TerminalContext terminal = terminals[index];
    Obstacle obstacle = obstacle(index);
    LastStatus heard = terminal.agent().latest();
    Contacts.Segment segment = contacts.at(timer.nextSlot());
    int slot = segment.local(timer.nextSlot());
    double snr = segment.pass().snr(slot, index) * terminal.channel().gain();
    double rateBps = terminal.service().recentRateBps();
    return new TerminalFacts(
        scenario.terminals().get(index),
        heard == null
            ? null
            : new TerminalFacts.LastContact(
                heard.extended(),
                heard.arrivedWallMs(),
                heard.aheadMs(),
                heard.isCurrent(loop.steadyMs()),
                terminal.agent().obstacle(heard.session())),
        obstacle,
        snr,
        snr == 0 && segment.pass().unshared().inView(slot, index),
        terminal.wantedBits(0),
        terminal.energy().leftAtJ(loop.wallMs()),
        Double.isNaN(rateBps) ? 0 : rateBps,
        terminal.channel().ignoresCap(),
        obstacle == Obstacle.TOO_WEAK && isWeakThroughout(segment, index),
        terminal.unservedS(scenario.timing().slotS()),
        terminal.service().absentS());
  }

  Dispatcher dispatcher() {
    return dispatcher;
  }

  void setAppointments(AppointmentPlanner planner) {
    appointments = planner;
  }

  private boolean isWeakThroughout(Contacts.Segment segment, int terminal) {
    int slots = segment.pass().slots();
    for (int slot = 0; slot < slots; slot += 1 + slots / SAMPLES_A_CONTACT) {
      Obstacle then = dispatcher.obstacle(terminal, segment.firstSlot() + slot);
      if (then != Obstacle.TOO_WEAK && then != Obstacle.OUT_OF_VIEW) {
        return false;
      }
    }
    return true;
  }

  Obstacle obstacle(int terminal) {
    return hasStarted ? dispatcher.obstacle(terminal, timer.nextSlot()) : Obstacle.NOT_STARTED;
  }
}
