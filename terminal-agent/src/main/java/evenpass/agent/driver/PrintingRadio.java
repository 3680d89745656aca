package evenpass.agent.driver;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.burst.BurstFormat;
import evenpass.common.fields.JsonLine;
import java.io.IOException;
import java.io.PrintStream;

/** Stands in for a radio by printing a line of JSON for each burst as it is armed. */
final class PrintingRadio implements Radio {
  static final String ID = "stdout";

  private final PrintStream out;
  private long carrierHz;

  PrintingRadio(PrintStream out) {
    this.out = out;
  }

  @Override
  public String id() {
    return ID;
  }

  @Override
  public void arm(Burst burst) throws IOException {
    print(LineRadio.describe(burst, carrierHz, new JsonLine()));
  }

  @Override
  public void arm(Burst burst, byte[] payload) throws IOException {
    print(LineRadio.describe(burst, carrierHz, new JsonLine()).withBytes("data", payload));
  }

  @Override
  public void tune(long hz) {
    carrierHz = hz;
  }

  @Override
  public int maxPayloadBytes() {
    return BurstFormat.MAX_BURST_BYTES;
  }

  private void print(JsonLine line) throws IOException {
    out.println(line);
    if (out.checkError()) {
      throw new IOException("standard output is closed");
    }
  }

  @Override
  public void disarm() {
    // A printed line can't be taken back.
  }
}
