package evenpass.common.message;

/** The two forms of every message. */
public enum Encoding {
  /** Compact, with the fields by position. */
  CBOR,
  /** Readable, with the fields by name. */
  JSON
}
