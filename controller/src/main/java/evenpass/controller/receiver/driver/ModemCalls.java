package evenpass.controller.receiver.driver;

import evenpass.common.error.WarningLog;
import evenpass.controller.receiver.Receiver;
import java.io.IOException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls the receiver on a thread of its own, so that a slow one never delays a grant. */
public final class ModemCalls {
  /** Something that the receiver is told. */
  public interface ReceiverCall {
    void run(Receiver receiver) throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(ModemCalls.class);

  private final @Nullable Receiver receiver;
  private final Executor thread;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** Without a receiver, the calls do nothing. */
  public ModemCalls(@Nullable Receiver receiver, Executor thread) {
    this.receiver = receiver;
    this.thread = thread;
  }

  public void call(ReceiverCall call) {
    if (receiver != null) {
      thread.execute(() -> run(call, receiver));
    }
  }

  private void run(ReceiverCall call, Receiver modem) {
    try {
      call.run(modem);
    } catch (IOException | RuntimeException e) {
      warnings.warn("the receiver wasn't told of a slot", e);
    }
  }
}
