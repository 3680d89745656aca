package evenpass.controller.page;

import evenpass.common.time.Loop;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.page.FleetSnapshot.RunPosition;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.FleetView;
import evenpass.controller.session.TerminalFacts;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Takes snapshots of one controller. However many ask, the slot thread makes at most two a second,
 * in steps too short to delay a frame.
 */
public final class Monitor {
  private static final int TERMINALS_A_STEP = 512;
  private static final int FRESH_MS = 500;
  private static final int COUNT_WAIT_S = 3;

  private final ControllerCore core;
  private final Loop loop;
  private final @Nullable KeyRing ring;
  private final BooleanSupplier takesMessages;
  private final RecentBursts bursts;
  private final RecentFigures figures;
  private final List<Supplier<Optional<String>>> checks = new CopyOnWriteArrayList<>();
  private final String name;

  private @Nullable CompletableFuture<FleetSnapshot> latest;
  private long askedMs;

  /**
   * Makes a monitor.
   *
   * @param ring null where there are no keys
   * @param droppedInARow gives how many of a terminal's last bursts had unreadable bytes
   */
  public Monitor(
      Scenario scenario,
      ControllerCore core,
      Loop loop,
      @Nullable KeyRing ring,
      boolean hasReceiver,
      BooleanSupplier takesMessages,
      ToIntFunction<String> droppedInARow) {
    this.core = core;
    this.loop = loop;
    this.ring = ring;
    this.takesMessages = takesMessages;
    name = scenario.satellite().map(Satellite::name).orElse("");
    bursts = new RecentBursts(hasReceiver, scenario.timing().slotMs(), loop::wallMs, droppedInARow);
    figures = new RecentFigures(core::status, loop::steadyMs);
    core.observe(bursts);
    core.observe(figures);
  }

  /** Adds a part that may have a problem to tell the operator. Any thread may ask it. */
  public void addCheck(Supplier<Optional<String>> check) {
    checks.add(check);
  }

  /** Returns a sentence for each thing that is wrong. Any thread may call it. */
  public List<String> problems(FleetSnapshot snapshot) {
    List<String> problems = new ArrayList<>();
    checks.forEach(check -> check.get().ifPresent(problems::add));
    problems.addAll(ControllerProblems.of(snapshot, figures));
    problems.addAll(TerminalProblem.sentences(snapshot));
    snapshot.missedLimits().forEach(limit -> problems.add(limit.explanation()));
    return problems;
  }

  /** Counts the problems, and waits a little for that. A slot thread that hangs is one. */
  public int countProblems() {
    return snapshot()
        .copy()
        .orTimeout(COUNT_WAIT_S, TimeUnit.SECONDS)
        .handle((snapshot, fault) -> Optional.ofNullable(snapshot))
        .join()
        .map(snapshot -> problems(snapshot).size())
        .orElse(1);
  }

  /**
   * Returns a snapshot that is at most half a second old, once there is one. Any thread may call
   * it.
   */
  public synchronized CompletableFuture<FleetSnapshot> snapshot() {
    if (latest == null || (latest.isDone() && loop.steadyMs() - askedMs >= FRESH_MS)) {
      CompletableFuture<FleetSnapshot> next = new CompletableFuture<>();
      latest = next;
      askedMs = loop.steadyMs();

      runStep(next, () -> read(core.view(), new ArrayList<>(), next));
    }
    return latest;
  }

  /**
   * Returns a source of snapshots that read a terminal only when it is asked about, and change
   * nothing in the controller. They are for the slot thread, and for the roster that is now loaded.
   */
  public Supplier<FleetSnapshot> lazySnapshots() {
    FleetView view = core.view();
    List<TerminalFacts> facts =
        new AbstractList<>() {
          @Override
          public TerminalFacts get(int terminal) {
            return view.facts(terminal);
          }

          @Override
          public int size() {
            return view.scenario().terminals().size();
          }
        };
    return () -> assemble(view, facts);
  }

  /** Returns the satellite's name, or nothing if there is no orbit. */
  String name() {
    return name;
  }

  @Nullable KeyRing ring() {
    return ring;
  }

  private void read(
      FleetView view, List<TerminalFacts> facts, CompletableFuture<FleetSnapshot> result) {

    int terminals = view.scenario().terminals().size();
    for (int end = Math.min(terminals, facts.size() + TERMINALS_A_STEP); facts.size() < end; ) {
      facts.add(view.facts(facts.size()));
    }
    if (facts.size() < terminals) {
      runStep(result, () -> read(view, facts, result));
      return;
    }
    result.complete(assemble(view, facts));
  }

  private FleetSnapshot assemble(FleetView view, List<TerminalFacts> facts) {

    return new FleetSnapshot(
        loop.wallMs(),
        view.scenario(),
        core.status(),
        view.missedLimits(),
        facts,
        bursts,
        ring == null ? null : ring.keys(),
        takesMessages.getAsBoolean(),
        view.appointments()
            .map(p -> new RunPosition(view.contacts(), view.nextSlot(), view.firstWireSlot(), p))
            .orElse(null));
  }

  private void runStep(CompletableFuture<FleetSnapshot> result, Runnable step) {
    loop.execute(
        () -> {
          try {
            step.run();
          } catch (RuntimeException | Error e) {
            result.completeExceptionally(e);
            throw e; // The loop logs it, also if nobody waits for the result any more.
          }
        });
  }
}
