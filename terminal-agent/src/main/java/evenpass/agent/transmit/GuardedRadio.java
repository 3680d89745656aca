package evenpass.agent.transmit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls a radio on a thread of its own, so that one that hangs can't take the agent with it.
 *
 * <p>A call that overruns is interrupted, and the radio is disarmed and closed as soon as it
 * returns. Until then nothing else is asked of it, so there is never a second thread.
 */
public final class GuardedRadio implements Radio {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedRadio.class);
  private static final int CALL_MS = 750;
  private static final int OPEN_S = 15;

  /** A quick radio opens within this time, and a slow one delays the first status no longer. */
  private static final int FIRST_WAIT_MS = 50;

  private final Radio radio;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** Its thread ends when idle, so there is nothing to shut down. */
  private final ExecutorService caller =
      new ThreadPoolExecutor(
          0, 1, 2, SECONDS, new LinkedBlockingQueue<>(), Daemons.named("evenpass-radio"));

  private volatile @Nullable Thread thread;
  private volatile int maxPayloadBytes;
  private @Nullable Future<?> opening;
  private long openingSinceNanos;
  private @Nullable Future<?> cleanup;

  public GuardedRadio(Radio radio) {
    this.radio = radio;
  }

  @Override
  public String id() {
    return radio.id();
  }

  @Override
  public void open() throws IOException {
    if (cleanup != null && !cleanup.isDone()) {
      interrupt();
      throw new IOException("an earlier call has not returned");
    }
    cleanup = null;
    start(
        () -> {
          radio.open();
          maxPayloadBytes = radio.maxPayloadBytes();
        });
  }

  @Override
  public void sleep(Instant until) throws IOException {
    run(() -> radio.sleep(until));
  }

  @Override
  public void wake() throws IOException {
    start(radio::wake);
  }

  @Override
  public void arm(Burst burst) throws IOException {
    run(() -> radio.arm(burst));
  }

  @Override
  public void arm(Burst burst, byte[] payload) throws IOException {
    run(() -> radio.arm(burst, payload));
  }

  @Override
  public void tune(long carrierHz) throws IOException {
    run(() -> radio.tune(carrierHz));
  }

  @Override
  public void listen(long carrierHz, Consumer<ReceivedPacket> packets) throws IOException {
    run(() -> radio.listen(carrierHz, packets));
  }

  @Override
  public int maxPayloadBytes() {
    return maxPayloadBytes;
  }

  @Override
  public void disarm() throws IOException {
    if (opening == null && cleanup == null) {
      run(radio::disarm);
    }
  }

  @Override
  public OptionalLong backlogBits() throws IOException {
    return finish(ask(radio::backlogBits));
  }

  @Override
  public OptionalDouble maxPowerDbm() throws IOException {
    // This is also asked after a failed call, which may not have returned yet.
    return cleanup == null ? finish(ask(radio::maxPowerDbm)) : OptionalDouble.empty();
  }

  @Override
  public void close() throws IOException {
    if (opening != null) {
      opening.cancel(true);
      opening = null;
    }
    if (cleanup == null) {
      run(radio::close);
    }
  }

  /** Begins to open or wake the radio, or checks whether that has finished. */
  private void start(RadioCall call) throws IOException {
    Future<?> attempt = opening;
    int waitMs = 0;
    if (attempt == null) {
      attempt = submit(call);
      openingSinceNanos = System.nanoTime();
      waitMs = FIRST_WAIT_MS;
    }
    opening = null;
    try {
      await(attempt, waitMs);
    } catch (TimeoutException e) {
      if (System.nanoTime() - openingSinceNanos > SECONDS.toNanos(OPEN_S)) {
        throw abandon(attempt, "it did not open in " + OPEN_S + " s");
      }
      opening = attempt;
      throw new StillOpeningException();
    }
  }

  private void run(RadioCall call) throws IOException {
    finish(submit(call));
  }

  private Future<Boolean> submit(RadioCall call) {
    return ask(
        () -> {
          call.run();
          return true;
        });
  }

  private <T> Future<T> ask(Callable<T> call) {
    return caller.submit(
        () -> {
          thread = Thread.currentThread();
          return call.call();
        });
  }

  private <T> T finish(Future<T> call) throws IOException {
    try {
      return await(call, CALL_MS);
    } catch (TimeoutException e) {
      throw abandon(call, "a call took more than " + CALL_MS + " ms");
    }
  }

  private static <T> T await(Future<T> call, int waitMs) throws IOException, TimeoutException {
    try {
      return call.get(waitMs, MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the agent is stopping");
    }
  }

  private IOException abandon(Future<?> call, String reason) {
    call.cancel(true);
    cleanup =
        submit(
            () -> {
              cleanUp("disarmed", radio::disarm);
              Thread.interrupted(); // An interruption was meant for the call before.
              cleanUp("closed", radio::close);
            });
    return new IOException(reason);
  }

  /** Nobody waits for this call, so its failure is logged here. */
  private void cleanUp(String done, RadioCall call) {
    try {
      call.run();
    } catch (Throwable e) {
      warnings.warn("a radio that hung could not be " + done, e);
    }
  }

  @SuppressWarnings("Interruption") // The pool clears the flag before the radio's next call.
  private void interrupt() {
    Thread stuck = thread;
    if (stuck != null) {
      stuck.interrupt();
    }
  }
}
