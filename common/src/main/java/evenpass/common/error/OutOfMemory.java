package evenpass.common.error;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Running out of memory can leave any change half made, on any thread, so nothing may go on after
 * it. A program ends at once, as in a crash, which the safety rules allow for.
 */
public final class OutOfMemory {
  private OutOfMemory() {}

  /**
   * Call this wherever every fault is caught. If memory ran out, it tells the thread's handler of
   * uncaught exceptions. In our programs that ends the process; a program that embeds Evenpass has
   * its own handler.
   */
  public static void escalate(Throwable fault) {
    OutOfMemoryError cause = findIn(fault);
    if (cause != null) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, cause);
    }
  }

  /** Makes running out of memory end the process from now on, with one message and status 1. */
  public static void endsTheProcess() {
    Thread.setDefaultUncaughtExceptionHandler(new Handler());
  }

  private static @Nullable OutOfMemoryError findIn(Throwable fault) {
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError found) {
        return found;
      }
    }
    return null;
  }

  /** Allocates nothing on the way out, since the heap may still be full when it is called. */
  private static final class Handler implements Thread.UncaughtExceptionHandler {
    private final byte[] noHeap =
        line(
            "out of memory; give Java a larger heap, as with JAVA_OPTS=-Xmx"
                + largerHeapMib()
                + "m");
    private final byte[] noThread =
        line(
            "can't start another thread; raise the limit on them (ulimit -u, or TasksMax in a"
                + " service), or free some memory");

    private final Runtime runtime = Runtime.getRuntime();

    /**
     * Code allocates when it first runs. So this runs every step but the halt once, while there is
     * memory, and loads the class that halts.
     */
    Handler() {
      OutOfMemoryError cause = requireNonNull(findIn(new OutOfMemoryError("")));
      print(lineFor(cause), 0);
      runtime.removeShutdownHook(Thread.currentThread());
    }

    @Override
    public synchronized void uncaughtException(Thread thread, Throwable fault) {
      OutOfMemoryError cause = findIn(fault);
      if (cause == null) {
        System.err.print("Exception in thread \"" + thread.getName() + "\" ");
        fault.printStackTrace(System.err);
        return;
      }
      try {
        byte[] line = lineFor(cause);
        print(line, line.length);
      } finally {
        // Not exit, whose hooks would save a state that can't be trusted and end with status 0.
        runtime.halt(1);
      }
    }

    private byte[] lineFor(OutOfMemoryError cause) {
      return String.valueOf(cause.getMessage()).contains("native thread") ? noThread : noHeap;
    }

    private static void print(byte[] line, int length) {
      System.err.write(line, 0, length);
      System.err.flush();
    }

    private static byte[] line(String text) {
      return ("evenpass: " + text + "\n").getBytes(UTF_8);
    }

    /** Returns the least power of two that is twice the heap or more. */
    private static long largerHeapMib() {
      return 4 * Long.highestOneBit((Runtime.getRuntime().maxMemory() - 1) >> 20);
    }
  }
}
