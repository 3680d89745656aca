package evenpass.controller.storage;

import java.io.IOException;

/** A file is from a later release. Unlike a damaged file, it must be left as it is. */
public final class NewerFormatException extends IOException {
  private static final long serialVersionUID = 1;

  private NewerFormatException(String message) {
    super(message);
  }

  /**
   * Refuses a version above the latest that this release reads. The message begins with the file.
   */
  public static void check(Object file, long version, int latest) throws NewerFormatException {
    if (version > latest) {
      throw new NewerFormatException(
          "%s has the later format version %s, and this release reads up to %s"
              .formatted(file, version, latest));
    }
  }
}
