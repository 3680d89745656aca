package evenpass.agent.gate;

import java.io.IOException;

/** Something that a radio is told to do. */
interface RadioCall {
  void run() throws IOException;
}
