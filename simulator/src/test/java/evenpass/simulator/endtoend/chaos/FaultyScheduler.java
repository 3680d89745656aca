package evenpass.simulator.endtoend.chaos;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A plugged-in scheduler that is sound until it is upset, and the thread that it runs on. */
final class FaultyScheduler implements Scheduler, Executor {
  enum Mood {
    THROWS,
    HANGS,
    TALKS_NONSENSE
  }

  private final World world;
  private final Scheduler sound;
  private final boolean pluggedIn;
  private Mood mood;
  private long calmsMs;

  FaultyScheduler(World world, Scheduler sound) {
    this.world = world;
    this.sound = sound;
    pluggedIn = world.random().chance(0.4);
  }

  /** Some runs use the built-in scheduler itself, since the one-slot rules take another way. */
  Scheduler forController() {
    return pluggedIn ? this : sound;
  }

  void upset(Mood next, long durationMs) {
    mood = next;
    calmsMs = world.time().wallMs() + durationMs;
  }

  @Override
  public String id() {
    return "moody";
  }

  @Override
  public void execute(Runnable job) {
    world.time().after(is(Mood.HANGS) ? calmsMs - world.time().wallMs() : 0, job);
  }

  @Override
  public List<List<Pick>> schedule(Outlook outlook) {
    if (is(Mood.THROWS)) {
      throw new StackOverflowError();
    }
    return is(Mood.TALKS_NONSENSE) ? nonsense(outlook) : sound.schedule(outlook);
  }

  private boolean is(Mood suspected) {
    return mood == suspected && world.time().wallMs() < calmsMs;
  }

  /** Too many slots or bursts, strangers, repeats, and backoffs that no radio has. */
  private List<List<Pick>> nonsense(Outlook outlook) {
    RandomChoices random = world.random();
    Supplier<Pick> pick =
        () ->
            new Pick(
                random.between(0, outlook.terminals()),
                random.oneOf(List.of(0.0, 1e-9, 3.0, Double.MAX_VALUE)));
    return Stream.generate(
            () -> Stream.generate(pick).limit(random.between(0, outlook.nSic() + 1)).toList())
        .limit(outlook.slots() + (random.chance(0.2) ? 1 : 0))
        .toList();
  }
}
