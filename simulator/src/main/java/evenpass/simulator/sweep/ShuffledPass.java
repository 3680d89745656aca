package evenpass.simulator.sweep;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.controller.visibility.ViewIntervals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** A pass with its slots in a random order. */
final class ShuffledPass implements Pass {
  private final Pass pass;
  private final int[] order;
  private final Map<Integer, ViewIntervals> intervals = new ConcurrentHashMap<>();

  private ShuffledPass(Pass pass, Random random) {
    this.pass = pass;
    List<Integer> slots = new ArrayList<>(IntStream.range(0, pass.slots()).boxed().toList());
    Collections.shuffle(slots, random);
    order = slots.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Shuffles within each pass. One that repeats keeps its order, as in the paper. */
  static Timeline shuffle(Timeline timeline, long seed) {
    Random random = new Random(seed);
    Map<Pass, Pass> shuffled = new HashMap<>();
    List<Pass> passes = new ArrayList<>();
    for (Contacts.Segment segment : timeline.segments()) {
      Pass pass = segment.pass();
      passes.add(
          segment.isGap()
              ? pass
              : shuffled.computeIfAbsent(pass, p -> new ShuffledPass(p, random)));
    }
    return new Timeline(passes);
  }

  @Override
  public int slots() {
    return order.length;
  }

  @Override
  public double snr(int slot, int terminal) {
    return pass.snr(order[slot], terminal);
  }

  @Override
  public ViewIntervals viewIntervals(int terminal) {
    return intervals.computeIfAbsent(terminal, Pass.super::viewIntervals);
  }

  @Override
  public boolean inView(int slot, int terminal) {
    return pass.inView(order[slot], terminal);
  }
}
