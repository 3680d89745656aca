package evenpass.controller.plan;

/**
 * A task whose work can be done ahead on another thread. Nobody sees its result until it is run, so
 * simulated time can use every processor and still repeat exactly.
 */
public interface StagedTask extends Runnable {
  /**
   * Does the work and shows nothing of it. Once this has returned, {@link #run} only publishes it.
   */
  void compute();
}
