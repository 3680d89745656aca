package evenpass.controller.fleet;

/** Whether a terminal's credit is up to date. */
public enum Participation {
  /** It has used its turns. */
  CURRENT,
  /** It has run out of data, or uses little. */
  IDLE,
  /** It is new, or has missed its turns. No plan counts on it until it is in touch. */
  AWAY
}
