package evenpass.common.error;

import java.util.List;

/**
 * A wrong call or file. The message is all that a user sees, so it says where, why and what to do.
 */
public final class BadInputException extends IllegalArgumentException {
  private final List<String> errors;

  public BadInputException(String message) {
    this(message, List.of(message));
  }

  /** Stands for several errors, of which the message may have only the first. */
  public BadInputException(String message, List<String> errors) {
    super(message);
    this.errors = List.copyOf(errors);
  }

  /** Returns every error that was found, including those that the message leaves out. */
  public List<String> errors() {
    return errors;
  }
}
