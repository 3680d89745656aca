package evenpass.controller.session;

import evenpass.common.time.Loop;
import evenpass.common.wire.Obstacle;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.ServiceMeter;
import evenpass.controller.fleet.Usage;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import java.util.List;

/** Reads the facts about the terminals of one roster. It is for the slot thread. */
public final class FleetView {
  private static final int SAMPLES_A_CONTACT = 16;

  private final Scenario scenario;
  private final Contacts contacts;
  private final Dispatcher dispatcher;
  private final StatusTable statusTable;
  private final FrameTimer timer;
  private final Loop loop;
  private final boolean hasStarted;

  FleetView(
      Scenario scenario,
      Contacts contacts,
      Dispatcher dispatcher,
      StatusTable statusTable,
      FrameTimer timer,
      Loop loop,
      boolean hasStarted) {
    this.scenario = scenario;
    this.contacts = contacts;
    this.dispatcher = dispatcher;
    this.statusTable = statusTable;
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

  public TerminalFacts facts(int terminal) {
    Account account = dispatcher.ledger().accounts()[terminal];
    ServiceMeter meter = dispatcher.ledger().meter();
    Usage usage = meter.usage(terminal);
    Obstacle obstacle = obstacle(terminal);
    StatusTable.LastStatus heard = statusTable.latest(account.terminal().id());
    Contacts.Segment segment = contacts.at(timer.nextSlot());
    int slot = segment.local(timer.nextSlot());
    double snr = segment.pass().snr(slot, terminal) * account.gain();
    return new TerminalFacts(
        account.terminal(),
        heard == null
            ? null
            : new TerminalFacts.LastContact(
                heard.extended(),
                heard.arrivedWallMs(),
                heard.aheadMs(),
                heard.isCurrent(loop.steadyMs()),
                statusTable.obstacle(account.terminal().id(), heard.status().session())),
        obstacle,
        snr,
        snr == 0 && segment.pass().unshared().inView(slot, terminal),
        account.wantedBits(0),
        account.energyLeftAtJ(loop.wallMs()),
        usage.recentS() > 0 ? usage.recentBits() / usage.recentS() : 0,
        dispatcher.learner().ignoresCap(terminal),
        obstacle == Obstacle.TOO_WEAK && isWeakThroughout(segment, terminal),
        meter.waitS(terminal),
        meter.absentS(terminal));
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
