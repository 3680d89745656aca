package evenpass.agent.sleep;

/** How soon a sleeping terminal needs the satellite. */
enum Urgency {
  /** It has nothing to send, and calls only to renew its appointments. */
  NONE,
  /** It has a little to send, and calls at its own time in the pass. */
  ORDINARY,
  /** It has an urgent message or much to send, and calls as soon as it is in view. */
  AT_ONCE
}
