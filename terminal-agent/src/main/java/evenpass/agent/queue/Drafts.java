package evenpass.agent.queue;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells which files of the outbox may still be being written. One thread owns it. */
final class Drafts {
  /** The names under which editors, downloaders, rsync and mktemp write a file. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)([.~]|%23).*|.*~|tmp(\\.[a-z0-9]{6,}|[a-z0-9_]{8})|.*\\.tmp(\\d*|[.-]\\w+)"
              + "|.*\\.(temp|part\\d*|partial|filepart|(cr|op)?download|sw[opx]|draft|incomplete"
              + "|inprogress|uploading)");

  /** A file with such a name is sent once it has not changed for this long. */
  private static final int UNCHANGED_MS = 600_000;

  /** A draft waits this long however old it seems, since its writer may have set its time. */
  private static final int MIN_WAIT_MS = 4000;

  /** Any further drafts count as unfinished until some of these have gone. */
  private static final int MAX_WATCHED = 4096;

  // The steady time from which each draft counts as finished, by its fingerprint.
  private Map<Long, Long> seenBefore = Map.of();
  private Map<Long, Long> seenNow = new HashMap<>();

  /** Forgets the drafts that the last listing didn't have. */
  void beginListing() {
    seenBefore = seenNow;
    seenNow = new HashMap<>();
  }

  boolean isUnfinished(OutboxFile file, long wallMs, long steadyMs) {
    if (!NAME.matcher(file.name()).matches()) {
      return false;
    }
    long waitMs = Math.max(MIN_WAIT_MS, UNCHANGED_MS - Math.abs(wallMs - file.modifiedMs()));
    long finishedMs = seenBefore.getOrDefault(file.fingerprint(), steadyMs + waitMs);
    if (seenNow.size() < MAX_WATCHED) {
      seenNow.put(file.fingerprint(), finishedMs);
    }
    return steadyMs < finishedMs;
  }
}
