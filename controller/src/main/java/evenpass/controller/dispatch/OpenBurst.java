package evenpass.controller.dispatch;

/**
 * A burst that was decoded in an open slot, and whose check has shown who sent it.
 *
 * @param slot on the wire
 * @param powerDbm what its sender says that it was sent with
 * @param bits those of its status and its messages
 * @param snrDb as it was measured
 */
public record OpenBurst(long slot, String terminal, double powerDbm, long bits, double snrDb) {}
