package evenpass.simulator.result;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.page.TerminalState;
import java.util.Locale;
import java.util.Optional;

/**
 * Why terminals were not served. Most are states of the controller's page, and the others are what
 * only the whole run shows. docs/results.md lists the words, and scripts depend on them.
 */
public enum Cause {
  WAITING("the slots in which they were in view went to others"),
  ASLEEP("they slept between their calls"),
  WEAK("their SNR was too low for the modem's lowest rate"),
  CONNECTING("their agents called, but got too few replies to check their clocks"),
  ABSENT("the controller did not hear their agents"),
  EXHAUSTED("their energy limit, " + MissedLimit.ENERGY_KEY + ", left too little for a burst"),
  THROTTLED("their duty cycle, " + MissedLimit.DUTY_CYCLE_KEY + ", allowed no more bursts"),
  BLOCKED("the controller took no messages"),
  FAILING("their bursts were not decoded"),
  COLLIDED("their bursts in open slots collided, or were too weak"),
  SUSPENDED("their bursts were not heard, so they got only probes"),
  CLOCK("their clocks were off"),
  RADIO("their radios had failed"),
  REFUSED("their agents were refused"),
  UNAUTHORIZED("they had no valid key"),
  INVISIBLE("they were never in view with something to send"),
  IDLE("they had nothing to send"),
  OFF("they were switched off while in view"),
  UNREACHABLE("their SNR never carries the modem's lowest rate"),
  EXPIRED("their messages expired before a satellite was in view"),
  INCOMPLETE("their bursts carried only parts of their messages"),
  LATE("their grants came too late"),
  UNSENT("they had grants, but sent no burst"),
  KILLED("their satellite had failed"),
  UNKNOWN("the record has no grant or burst of theirs, and doesn't tell why");

  private final String clause;

  Cause(String clause) {
    this.clause = clause;
  }

  /**
   * Returns what a state on the page says of a terminal that is in view and has data. The page
   * looks a lead time ahead, so it may already have that terminal out of view, which says nothing.
   */
  public static Optional<Cause> of(TerminalState state) {
    return Optional.ofNullable(
        switch (state) {
          case INVISIBLE, ELSEWHERE, PAUSED -> null;
          case SERVED, WAITING, IDLE, SATISFIED -> WAITING;
          case ASLEEP -> ASLEEP;
          case CONNECTING -> CONNECTING;
          case STOPPED, ABSENT -> ABSENT;
          case WEAK -> WEAK;
          case EXHAUSTED -> EXHAUSTED;
          case THROTTLED -> THROTTLED;
          case BLOCKED -> BLOCKED;
          case FAILING -> FAILING;
          case SUSPENDED -> SUSPENDED;
          case CLOCK -> CLOCK;
          case RADIO -> RADIO;
          case REFUSED -> REFUSED;
          case UNAUTHORIZED -> UNAUTHORIZED;
        });
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the words that follow "because". */
  public String clause() {
    return clause;
  }

  /** Tells whether a terminal that is well served also spends time like this. */
  public boolean isOrdinary() {
    return this == WAITING || this == ASLEEP || this == WEAK;
  }

  /** Tells whether it also comes and goes where nothing needs to be mended. */
  public boolean passesByItself() {
    return isOrdinary()
        || this == CONNECTING
        || this == FAILING
        || this == COLLIDED
        || this == UNSENT;
  }
}
