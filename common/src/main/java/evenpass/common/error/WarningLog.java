package evenpass.common.error;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Logs warnings, and limits the ones that repeat. Safe across threads.
 *
 * <p>A warning is logged the 1st, 10th and 100th time, and so on. Once it has not come up for five
 * minutes, the count starts again. A warning about a subject, such as a terminal, is counted for
 * each subject alone, so that every one is named.
 */
public final class WarningLog {

  static final long QUIET_MS = 300_000;

  /** How many subjects one kind of warning names at a time, where they come from the roster. */
  private static final int MANY_SUBJECTS = 1000;

  /** How many it names where anyone on the network can make the subjects up. */
  private static final int FEW_SUBJECTS = 10;

  private static final class Repeats {
    private long times;
    private long lastMs;

    /** Returns how many times it has come up since it was last quiet. */
    long add(long nowMs) {
      times = isQuiet(nowMs) ? 1 : times + 1;
      lastMs = nowMs;
      return times;
    }

    boolean isQuiet(long nowMs) {
      return times == 0 || nowMs - lastMs >= QUIET_MS;
    }
  }

  private final Consumer<String> log;
  private final LongSupplier steadyMs;
  private final int maxSubjects;
  private final Map<String, Repeats> byKind = new HashMap<>();

  /** For each kind, the subjects in the order in which they last came up. */
  private final Map<String, Map<String, Repeats>> bySubject = new HashMap<>();

  /** Makes a log on the system's clock, which names a few subjects for each kind of warning. */
  public WarningLog(Consumer<String> log) {
    this(log, WarningLog::systemSteadyMs);
  }

  public WarningLog(Consumer<String> log, LongSupplier steadyMs) {
    this(log, steadyMs, FEW_SUBJECTS);
  }

  private WarningLog(Consumer<String> log, LongSupplier steadyMs, int maxSubjects) {
    this.log = log;
    this.steadyMs = steadyMs;
    this.maxSubjects = maxSubjects;
  }

  /** Returns a log whose subjects are terminals of the roster, and which names many of them. */
  public static WarningLog forRoster(Consumer<String> log) {
    return forRoster(log, WarningLog::systemSteadyMs);
  }

  public static WarningLog forRoster(Consumer<String> log, LongSupplier steadyMs) {
    return new WarningLog(log, steadyMs, MANY_SUBJECTS);
  }

  /**
   * Counts a fault of a kind. The kind must be a constant, or the counts would grow for ever. A
   * detail that shows that memory ran out is also {@linkplain OutOfMemory#escalate escalated}.
   */
  public void warn(String kind, Object detail) {
    if (detail instanceof Throwable fault) {
      OutOfMemory.escalate(fault);
    }
    Supplier<String> text =
        () -> detail instanceof Throwable cause ? Text.reason(cause) : detail.toString();
    write(kind, count(kind), () -> Text.oneLine(text.get()));
  }

  /** Counts a fault of one subject. Once too many are named, the others share one count. */
  public void warnAbout(String subject, String kind, String cause) {
    Supplier<String> detail =
        () -> Text.quote(subject) + (cause.isEmpty() ? "" : ": " + Text.oneLine(cause));
    OptionalLong own = count(kind, subject);
    if (own.isPresent()) {
      write(kind, own.getAsLong(), detail);
    } else {
      write(kind, count(kind), () -> "too many to name, among them " + detail.get());
    }
  }

  /**
   * Counts a bug, for which the stack trace is the useful part. Each class of fault has a count.
   */
  public void warnWithTrace(String kind, Throwable fault) {
    OutOfMemory.escalate(fault);
    long times = count(kind, fault.getClass().getName()).orElseGet(() -> count(kind));
    write(kind, times, () -> trace(fault));
  }

  private synchronized long count(String kind) {
    return byKind.computeIfAbsent(kind, k -> new Repeats()).add(steadyMs.getAsLong());
  }

  /** Returns nothing if there is no room for another subject. */
  private synchronized OptionalLong count(String kind, String subject) {
    long nowMs = steadyMs.getAsLong();
    Map<String, Repeats> counts =
        bySubject.computeIfAbsent(kind, k -> new LinkedHashMap<>(16, 0.75f, true));
    for (Iterator<Repeats> oldest = counts.values().iterator();
        oldest.hasNext() && oldest.next().isQuiet(nowMs); ) {
      oldest.remove();
    }
    return counts.size() < maxSubjects || counts.containsKey(subject)
        ? OptionalLong.of(counts.computeIfAbsent(subject, s -> new Repeats()).add(nowMs))
        : OptionalLong.empty();
  }

  private void write(String kind, long times, Supplier<String> detail) {
    long rest = times;
    while (rest % 10 == 0) {
      rest /= 10;
    }
    if (rest == 1) {
      log.accept(kind + ": " + detail.get() + (times > 1 ? " (" + times + " times)" : ""));
    }
  }

  private static long systemSteadyMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  /** Every line is indented, so that no message in it can pose as a line of the log. */
  private static String trace(Throwable fault) {
    StringWriter trace = new StringWriter();
    fault.printStackTrace(new PrintWriter(trace));
    return trace
        .toString()
        .lines()
        .map(line -> Text.oneLine(line.strip()))
        .collect(Collectors.joining("\n    "));
  }
}
