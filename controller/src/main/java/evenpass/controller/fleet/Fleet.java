package evenpass.controller.fleet;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contexts of all terminals, and what the controller has learned about them as a whole. It
 * outlives a reload. Any thread may {@link #find} a terminal, and the rest is for the slot thread.
 */
public final class Fleet {
  /** Beyond its first day the ledger's age makes no difference. */
  private static final double MOST_INFERRED_AGE_S = 86_400;

  private final double minPowerDbm;
  private final long burstUs;
  private final FleetVersion version = new FleetVersion();
  private final Ledger ledger = new Ledger(version);
  private final EnergyLedger radiated = new EnergyLedger();
  private final ChannelLearner learner;
  private final BurstsInFlight inFlight;

  /**
   * The ids that have left the roster, so that a roster which is wrong for a while loses nothing.
   */
  private final Map<String, SavedTerminal> departed = new LinkedHashMap<>();

  private volatile Map<String, TerminalContext> byId = Map.of();
  private TerminalContext[] terminals = {};
  private FleetIndex index = new FleetIndex(terminals);

  /** Makes the fleet of a scenario, with no past and with nobody present. */
  public Fleet(Scenario scenario) {
    minPowerDbm = scenario.hardware().minPowerDbm();
    burstUs = scenario.timing().burstUs();
    learner =
        new ChannelLearner(
            this::noteRestriction, scenario.targetErrorRate(), scenario.hardware().rates());
    inFlight = new BurstsInFlight(ledger, learner, scenario.targetErrorRate().orElse(0));
    setRoster(scenario.terminals(), newcomer -> {});
  }

  /** Returns the contexts in the roster's order. A reload makes a new array. */
  public TerminalContext[] terminals() {
    return terminals;
  }

  public @Nullable TerminalContext find(String id) {
    return byId.get(id);
  }

  /** Tells whether a context is in use, which it no longer is once its id has left the roster. */
  public boolean contains(TerminalContext terminal) {
    return index.contains(terminal);
  }

  /** Returns the index of the roster that is in force. */
  public FleetIndex index() {
    return index;
  }

  public FleetVersion version() {
    return version;
  }

  public Ledger ledger() {
    return ledger;
  }

  public EnergyLedger radiated() {
    return radiated;
  }

  public ChannelLearner learner() {
    return learner;
  }

  public BurstsInFlight inFlight() {
    return inFlight;
  }

  /** Returns what has been learned about each terminal, in the roster's order. */
  public List<Diagnosis> diagnoses() {
    return Stream.of(terminals).map(learner::diagnosis).toList();
  }

  /** Goes on with another roster. An id that is in both keeps its context. */
  public void reload(List<Terminal> roster) {
    TerminalContext[] before = terminals;
    setRoster(roster, this::join);
    for (TerminalContext terminal : before) {
      if (!byId.containsKey(terminal.id())) {
        departed.put(terminal.id(), save(terminal).departed(ledger.ageMs()));
        learner.remove(terminal);
      }
    }
  }

  /**
   * Notes a status of an agent that is ready.
   *
   * @param limitDbm the device's own limit, which is infinite if it states none
   * @param sleeps whether the agent sleeps between its calls
   */
  public void arrive(TerminalContext terminal, double limitDbm, Backlog backlog, boolean sleeps) {
    boolean wasExpected = terminal.presence().isPresent() || !terminal.account().isAway();
    terminal.presence().arrive(backlog, sleeps);
    if (terminal.channel().setDevicePower(limitDbm) || !wasExpected) {
      version.noteChange(terminal);
    }
    ledger.noteStatus(terminal);
    index.update(terminal);
  }

  /** Notes the airtime that a status says is left, which is null if it states none. */
  public void reportAirtime(TerminalContext terminal, @Nullable Long leftMs, long wallMs) {
    if (terminal.airtime().report(leftMs, wallMs)) {
      version.noteChange(terminal);
    }
  }

  /** Gives back the airtime that was used more than an hour before this time. */
  public void returnAirtime(long wallMs) {
    for (TerminalContext terminal : terminals) {
      boolean hadNone = !terminal.airtime().hasBurst();
      terminal.airtime().update(wallMs);
      if (hadNone && terminal.airtime().hasBurst() && terminal.isReadyWithData()) {
        version.noteChange(terminal);
      }
    }
  }

  /** Notes that a terminal's agent is no longer ready or in touch. */
  public void leave(TerminalContext terminal) {
    if (terminal.presence().isPresent() && terminal.account().isAway()) {
      version.noteChange(terminal);
    }
    terminal.presence().leave();
    index.update(terminal);
  }

  /**
   * Notes that a terminal sleeps. If it is busy it wakes as soon as it is in view, and the plans
   * count on that backlog. Otherwise its backlog is empty until it calls.
   */
  public void sleep(TerminalContext terminal, Backlog expected) {
    leave(terminal);
    version.watch(terminal, () -> terminal.presence().sleep(expected));
    index.update(terminal);
  }

  /**
   * Lets a frame go by.
   *
   * @param anyServed whether the frame served anyone
   * @param waitSlots how many of its slots are still to be counted in the terminals' waits
   */
  public void elapse(long durationMs, IntPredicate inView, boolean anyServed, int waitSlots) {
    double seconds = (double) durationMs / 1000;
    for (int t = 0; t < terminals.length; t++) {
      TerminalContext terminal = terminals[t];
      boolean seen = inView.test(t);
      ledger.elapse(t, seconds, seen, anyServed);
      // For most terminals of a busy fleet, the index spares reading the rest of the context.
      boolean isSteady = index.isSteady(t);
      boolean isPresent = isSteady || terminal.presence().isPresent();
      terminal.service().elapse(seconds, seen, isPresent, !isSteady && terminal.account().isAway());
      if (seen && waitSlots > 0 && (isSteady || terminal.keepWaiting())) {
        terminal.waiting().count(waitSlots);
      }
    }
    ledger.age(durationMs);
  }

  /** Returns what is worth keeping, by id. It includes the ids that have left lately. */
  public Map<String, SavedTerminal> save() {
    Map<String, SavedTerminal> saved = new LinkedHashMap<>();
    for (TerminalContext terminal : terminals) {
      saved.put(terminal.id(), save(terminal));
    }
    departed.values().removeIf(kept -> !ledger.remembers(kept.leftMs().orElseThrow()));
    saved.putAll(departed);
    return saved;
  }

  /**
   * Takes up what an earlier run saved. Call it before the fleet is used.
   *
   * @param ageMs the ledger's age, or 0 if the file doesn't state it
   * @param wasShared whether other satellites added to the credits
   */
  public void restore(
      long ageMs, FleetEstimate estimate, Map<String, SavedTerminal> saved, boolean wasShared) {
    // No terminal has been in touch for longer than the ledger's age.
    double presentS =
        saved.values().stream().mapToDouble(kept -> kept.usage().presentS()).max().orElse(0);
    ledger.restoreAge(ageMs > 0 ? ageMs : (long) (1000 * Math.min(presentS, MOST_INFERRED_AGE_S)));
    Map<TerminalContext, ChannelEstimate> estimates = new LinkedHashMap<>();
    for (TerminalContext terminal : terminals) {
      SavedTerminal kept = saved.get(terminal.id());
      if (kept == null) {
        terminal.account().restore(Balance.NEWCOMER);
      } else {
        // In a constellation most credit was delivered by others, so the usage is no check on it.
        Balance balance = wasShared ? kept.balance() : kept.balance().checkedAgainst(kept.usage());
        restore(terminal, kept, balance);
        estimates.put(terminal, kept.estimate());
      }
    }
    learner.restore(estimate, estimates);
    index.updateAll();
    saved.forEach(
        (id, kept) -> {
          if (!byId.containsKey(id)) {
            departed.put(id, kept.departed(ageMs));
          }
        });
  }

  private void setRoster(List<Terminal> roster, Consumer<TerminalContext> onNewcomer) {
    Map<String, TerminalContext> next = new HashMap<>();
    terminals = new TerminalContext[roster.size()];
    for (int place = 0; place < terminals.length; place++) {
      Terminal entry = roster.get(place);
      TerminalContext terminal = byId.get(entry.id());
      if (terminal == null) {
        terminal = new TerminalContext(entry, minPowerDbm, burstUs);
        onNewcomer.accept(terminal);
      } else {
        terminal.update(entry);
      }
      terminal.setIndex(place);
      terminals[place] = terminal;
      next.put(entry.id(), terminal);
    }
    byId = next;
    index = new FleetIndex(terminals);
    ledger.setRoster(terminals, index);
    learner.setRoster(terminals);
  }

  private void noteRestriction(TerminalContext terminal) {
    version.noteChange(terminal);
    index.update(terminal);
  }

  /** A terminal that joins a running fleet has no claim on the time before. */
  private void join(TerminalContext terminal) {
    SavedTerminal kept = departed.remove(terminal.id());
    if (kept == null || !ledger.remembers(kept.leftMs().orElseThrow())) {
      terminal.account().restore(Balance.NEWCOMER);
    } else {
      restore(terminal, kept, kept.balance());
      learner.restore(terminal, kept.estimate());
    }
  }

  private void restore(TerminalContext terminal, SavedTerminal kept, Balance balance) {
    ledger.restore(terminal, balance, kept.leftMs().orElse(ledger.ageMs()));
    terminal.service().restore(kept.usage());
  }

  private SavedTerminal save(TerminalContext terminal) {
    return new SavedTerminal(
        terminal.account().balance(),
        terminal.service().usage(),
        learner.estimate(terminal),
        OptionalLong.empty());
  }
}
