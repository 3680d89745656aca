package evenpass.controller.cycle;

import evenpass.common.time.Loop;
import evenpass.common.wire.Obstacle;
import evenpass.controller.contact.Contacts;
import evenpass.controller.ledger.Account;
import evenpass.controller.ledger.Usage;
import evenpass.controller.runtime.MissedLimit;
import evenpass.controller.scenario.Scenario;
import java.util.List;

/** Reads the facts about the terminals of one roster. It is for the slot thread. */
public final class FleetView {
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
    Usage usage = dispatcher.ledger().meter().usage(terminal);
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
        obstacle(terminal),
        snr,
        snr == 0 && segment.pass().unshared().inView(slot, terminal),
        account.wantedBits(0),
        account.energyLeftAtJ(loop.wallMs()),
        usage.recentS() > 0 ? usage.recentBits() / usage.recentS() : 0,
        dispatcher.learner().ignoresCap(terminal));
  }

  Obstacle obstacle(int terminal) {
    return hasStarted ? dispatcher.obstacle(terminal, timer.nextSlot()) : Obstacle.NOT_STARTED;
  }
}
