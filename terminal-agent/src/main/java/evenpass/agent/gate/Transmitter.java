package evenpass.agent.gate;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.fault.Text;
import java.io.IOException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A radio that may fail. It throws nothing, and remembers the fault until the radio reopens. */
final class Transmitter {
  private interface Call {
    void run() throws IOException;
  }

  private final Radio radio;
  private @Nullable String fault = "not opened yet";
  private boolean opened;
  private @Nullable Long backlogBits;

  Transmitter(Radio radio) {
    this.radio = radio;
  }

  /** Returns why the radio can't be used, or null if it can. */
  @Nullable String fault() {
    return fault;
  }

  void openIfFailed() {
    if (fault != null) {
      close();
      fault = null;
      opened = true;
      attempt(radio::open);
    }
  }

  void arm(Burst burst) {
    if (fault == null) {
      attempt(() -> radio.arm(burst));
    }
  }

  void disarm() {
    if (opened) {
      attempt(radio::disarm);
    }
  }

  /** Returns null if the radio doesn't say. */
  @Nullable Long backlogBits() {
    if (fault == null) {
      attempt(
          () -> {
            OptionalLong bits = radio.backlogBits();
            backlogBits = bits.isPresent() ? Math.max(0, bits.getAsLong()) : null;
          });
    }
    return backlogBits;
  }

  void close() {
    if (opened) {
      opened = false;
      attempt(radio::close);
    }
  }

  private void attempt(Call call) {
    try {
      call.run();
    } catch (IOException | RuntimeException e) {
      if (fault == null) {
        fault = Text.reason(e);
      }
    }
  }
}
