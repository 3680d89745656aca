package evenpass.common.fields;

/**
 * Stands for a well-formed value that no known field can hold. It is harmless in a field that a
 * later release has added, so only a known field refuses it.
 *
 * @param problem completes a sentence that begins with the field's name
 */
record UnusableValue(String problem) {
  static final UnusableValue TYPE = new UnusableValue("has the wrong type");
  static final UnusableValue NUMBER = new UnusableValue("is out of range");
  static final UnusableValue TEXT = new UnusableValue("is not valid Unicode");
}
