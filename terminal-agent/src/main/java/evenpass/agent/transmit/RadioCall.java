package evenpass.agent.transmit;

import java.io.IOException;

/** Something that a radio is told to do. */
interface RadioCall {
  void run() throws IOException;
}
