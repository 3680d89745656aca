package evenpass.simulator.run;

/** The agents of a simulation, wherever they run. All but closing is done on the fleet's loop. */
interface Fleet extends AutoCloseable {
  /** Starts the agents, and says when all that can be expected have been started. */
  void start(Runnable whenStarted);

  /** Tells the agents' field that the run begins with this slot. */
  void begin(long wireSlot);

  long lateGrants();

  /** Call it after the loop has ended. */
  @Override
  void close();
}
