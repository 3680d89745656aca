package evenpass.controller.runtime;

import evenpass.common.error.BadInputException;

/** Refuses work that is sure to run out of memory, before any time is spent on it. */
public final class Heap {
  private static final long STEP_MIB = 128;

  private Heap() {}

  /**
   * Throws if Java's heap can't grow to the least size, and names a size that is ample.
   *
   * @param what the subject of the message, such as "a plan of 100 terminals"
   */
  public static void require(String what, long leastBytes, long ampleBytes) {
    long heapBytes = Runtime.getRuntime().maxMemory();
    if (leastBytes > heapBytes) {
      long ampleMib = ((ampleBytes >> 20) / STEP_MIB + 1) * STEP_MIB;
      throw new BadInputException(
          "%s needs over %s MiB of memory, but Java's heap has %s MiB; set JAVA_OPTS=-Xmx%sm"
              .formatted(what, leastBytes >> 20, heapBytes >> 20, ampleMib));
    }
  }
}
