package evenpass.controller.visibility;

/** The slots between two passes, in which nobody is in view. */
public record Gap(int slots) implements Pass {
  @Override
  public double snr(int slot, int terminal) {
    return 0;
  }

  @Override
  public ViewIntervals viewIntervals(int terminal) {
    return ViewIntervals.NEVER;
  }
}
