package evenpass.simulator.cli;

import picocli.CommandLine.Option;

/** The option that leaves out what a result is compared with. */
final class BaselinesOption {
  @Option(
      names = "--no-baselines",
      description = "Leave out Algorithm 1, the upper bound and random access, to save time.")
  private boolean areLeftOut;

  boolean areWanted() {
    return !areLeftOut;
  }
}
