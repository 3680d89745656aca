package evenpass.simulator.fleet;

import evenpass.simulator.air.SentPacket;
import evenpass.simulator.field.TerminalActivity;
import java.util.List;
import java.util.function.Consumer;

/** The agents of a simulation, wherever they run. All but closing is done on the fleet's loop. */
public interface SimulatedFleet extends AutoCloseable {
  /** Starts the agents, and says when all that can be expected have been started. */
  void start(Runnable whenStarted);

  /** Tells the agents' field that the run begins with this slot. */
  void begin(long wireSlot);

  /** Takes a packet that is about to start on a satellite's downlink. */
  void hear(SentPacket packet);

  /** Tells whether any radio may be listening to a downlink. */
  default boolean isListening() {
    return true;
  }

  long lateGrants();

  /** Hands over what the terminals have done, once the run is over and they have all said. */
  void collectActivities(Consumer<List<TerminalActivity>> then);

  /** Call it after the loop has ended. */
  @Override
  void close();
}
