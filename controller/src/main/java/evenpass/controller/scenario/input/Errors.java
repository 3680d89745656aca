package evenpass.controller.scenario.input;

import evenpass.common.error.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Gathers a file's errors, so that a user can mend several before the next run. */
public final class Errors {
  private static final String MORE = "There are more errors after these.";

  /** The line on which a message arose, and all the errors that it stands for. */
  private record LineError(int line, String message, List<String> errors) {}

  private final Map<String, LineError> found = new LinkedHashMap<>();

  private final int shown;

  public Errors() {
    this(Limits.SHOWN_ERRORS);
  }

  /** The message that is thrown has at most this many of the errors. */
  Errors(int shown) {
    this.shown = shown;
  }

  /** Runs a step and keeps its error, as {@link #add} does. */
  public void attempt(Runnable step) {
    try {
      step.run();
    } catch (BadInputException e) {
      add(e);
    }
  }

  /** Returns a step's result, or keeps its error and returns nothing. */
  public <T> Optional<T> read(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (BadInputException e) {
      add(e);
      return Optional.empty();
    }
  }

  /** Keeps an error, unless it repeats one. One beyond the limit throws those that were kept. */
  public void add(BadInputException error) {
    add(0, error);
  }

  /** Does the same for a file that isn't read from top to bottom. Errors are listed by line. */
  void add(int line, BadInputException error) {
    String message = String.valueOf(error.getMessage());
    if (found.size() == Limits.FOUND_ERRORS && !found.containsKey(message)) {
      throw combined(false);
    }
    found.put(message, new LineError(line, message, error.errors()));
  }

  /** Throws the errors so far as one, with a line for each. */
  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw combined(true);
    }
  }

  private BadInputException combined(boolean isComplete) {
    List<LineError> sorted =
        found.values().stream().sorted(Comparator.comparingInt(LineError::line)).toList();
    List<String> lines =
        new ArrayList<>(sorted.stream().map(LineError::message).limit(shown).toList());
    if (found.size() > shown) {
      lines.add(MORE);
    }
    List<String> all = new ArrayList<>();
    sorted.forEach(finding -> all.addAll(finding.errors()));
    if (!isComplete) {
      all.add(MORE);
    }
    return new BadInputException(String.join("\n", lines), all);
  }
}
