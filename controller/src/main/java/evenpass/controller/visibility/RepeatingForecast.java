package evenpass.controller.visibility;

import evenpass.common.error.BadInputException;
import evenpass.common.geometry.Place;
import evenpass.controller.scenario.input.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** One pass over and over, with no gaps. Its timelines hold the same object for each repetition. */
public record RepeatingForecast(Pass pass) implements VisibilityForecast {
  @Override
  public Timeline passes(int count, ContactListener listener) {
    return new Timeline(Collections.nCopies(count, pass));
  }

  @Override
  public Supplier<Timeline> search(long slots, ContactListener listener) {
    if (slots / pass.slots() >= Limits.PASSES) {
      throw new BadInputException(
          "that time holds over " + Limits.PASSES + " passes; lower the hours");
    }
    List<Pass> passes = new ArrayList<>(Collections.nCopies((int) (slots / pass.slots()), pass));
    if (slots % pass.slots() > 0) {
      passes.add(new Beginning(pass, (int) (slots % pass.slots())));
    }
    return () -> new Timeline(passes);
  }

  /** The first slots of a pass. */
  private record Beginning(Pass whole, int slots) implements Pass {
    @Override
    public double snr(int slot, int terminal) {
      return whole.snr(slot, terminal);
    }

    @Override
    public ViewIntervals viewIntervals(int terminal) {
      return whole.viewIntervals(terminal).between(0, slots);
    }

    @Override
    public Optional<Place> nadir(int slot) {
      return whole.nadir(slot);
    }
  }
}
