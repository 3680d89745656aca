package evenpass.simulator.endtoend.links;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What this process holds on to. Its open files include every socket. */
record Footprint(long heapKib, long threads, long openFiles) {
  static Footprint afterCollection() throws IOException {
    Runtime runtime = Runtime.getRuntime();
    runtime.gc();
    long heapBytes = runtime.totalMemory() - runtime.freeMemory();
    // A radio has one thread at most, which comes and goes with its grants.
    long threads =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> !thread.getName().equals("evenpass-radio"))
            .count();
    try (Stream<Path> open = Files.list(Path.of("/dev/fd"))) {
      return new Footprint(heapBytes / 1024, threads, open.count());
    }
  }

  /** Returns the least of each. A fault raises some samples for a while, and a leak raises all. */
  static Footprint floorOf(List<Footprint> samples) {
    return samples.stream()
        .reduce(
            (a, b) ->
                new Footprint(
                    Math.min(a.heapKib, b.heapKib),
                    Math.min(a.threads, b.threads),
                    Math.min(a.openFiles, b.openFiles)))
        .orElseThrow();
  }
}
