package evenpass.controller.dispatch;

/**
 * One burst as it is granted.
 *
 * @param slot counted from the start of the run
 * @param sicPosition from 1
 * @param snrDb what is expected at the terminal's full power
 */
public record Allocation(
    long slot,
    int terminal,
    int sicPosition,
    double snrDb,
    double backoffDb,
    double capDbm,
    long payloadBits,
    int mode) {}
