package evenpass.agent.sleep;

import evenpass.agent.session.AgentContext;
import evenpass.agent.session.Session;
import evenpass.agent.session.SessionPolicy;
import evenpass.agent.sleep.SleepSchedule.CallResult;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.net.RoundTrip;
import evenpass.common.time.Loop;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Sleep;
import java.util.Optional;

/** One waking of a sleeping agent. It keeps its session short, and tells when that is over. */
final class Call implements SessionPolicy {
  /** A terminal with little to send is served at once, so it gives up if that takes this long. */
  private static final int TIMEOUT_MS = 20_000;

  /** A busy terminal's bursts may be planned for any time in a pass, and no pass lasts longer. */
  private static final int BUSY_TIMEOUT_MS = 900_000;

  /** For this long, a call that follows failed ones asks for no more than is granted at once. */
  private static final int TRIAL_MS = 60_000;

  /** A controller that has just started takes a moment to work the appointments out. */
  private static final int APPOINTMENTS_WAIT_MS = 5000;

  private static final int SEARCH_TRIES = 1;

  /** The last of these statuses is late enough to begin a new DTLS handshake. */
  private static final int APPOINTMENT_TRIES = 4;

  private static final int TRIES_ONCE_ANSWERED = 8;

  private final AgentContext agent;
  private final Loop loop;
  private final SleepSchedule schedule;
  private final boolean savesBattery;
  private final boolean followsFailures;
  private final long beganWallMs;
  private final long beganMs;
  private final long lateGrantsBefore;
  private final CallProgress progress;
  private final Session session;
  private int satellite;

  /** How many statuses in a row may go unanswered. */
  private int tries;

  private int unanswered;
  private long lastStatusMs;
  private State lastReported = State.CONNECTING;
  private boolean isAnswered;
  private boolean isAccepted;
  private boolean wasBusy;
  private boolean hasReportedReady;
  private boolean hasNewAppointments;

  Call(AgentContext agent, SleepSchedule schedule, boolean savesBattery) {
    this.agent = agent;
    this.schedule = schedule;
    this.savesBattery = savesBattery;
    loop = agent.loop();
    followsFailures = schedule.isFailing();
    beganWallMs = loop.wallMs();
    beganMs = loop.steadyMs();
    lateGrantsBefore = agent.filter().late();
    progress = new CallProgress(beganMs);
    Optional<Appointment> appointment = schedule.current(beganWallMs);
    tries = appointment.isPresent() ? APPOINTMENT_TRIES : SEARCH_TRIES;
    satellite = appointment.map(Appointment::satellite).orElse(0);
    // An agent that is searching can't be sure which satellite is there.
    agent.signalling().address(schedule.isSearching(beganWallMs) ? null : appointment.orElse(null));
    session = agent.signalling().beginSession(agent, this);
  }

  Session session() {
    return session;
  }

  /** Hands an event to the session, and tells whether the call goes on. */
  boolean handle(Runnable event) {
    session.handle(event);
    if (isOver()) {
      return false;
    }
    session.sendStatusIfDue();
    return !backsOff();
  }

  /** The end of the appointment is due too, so that a handover doesn't wait for the next poll. */
  long idleMs() {
    long nowMs = loop.wallMs();
    long leftMs =
        schedule.current(nowMs).map(now -> now.untilS() * 1000 - nowMs).orElse(Long.MAX_VALUE);
    return Math.min(session.idleMs(), leftMs);
  }

  /** Ends the session, and tells the schedule how it went. */
  void end() {
    session.end(hasReportedReady && maySendStatus() && !isOutOfView());
    if (backsOff()) {
      schedule.postpone(loop.wallMs(), session.backOffMs());
    } else {
      schedule.noteCall(result(), beganWallMs, loop.wallMs());
    }
  }

  @Override
  public boolean sleeps() {
    return true;
  }

  @Override
  public boolean maySendStatus() {
    return unanswered < tries;
  }

  @Override
  public int statusIntervalMs(int usualMs) {
    if (agent.filter().late() != lateGrantsBefore) {
      return usualMs; // The link is too slow for a grant to wait for a check of the clock.
    }
    // An earlier release never gives appointments, so the call soon stops asking for them often.
    boolean awaitsAppointments = wantsAppointments() && loop.steadyMs() - beganMs < TIMEOUT_MS;
    if (isBusy() && !awaitsAppointments) {
      return Math.max(usualMs, Sleep.BUSY_INTERVAL_MS);
    }
    // The interval grows while the terminal waits in vain.
    long waitedMs = savesBattery && isAnswered ? progress.waitedMs(loop.steadyMs()) : 0;
    return (int) Math.max(usualMs, Math.min(2 * waitedMs, TIMEOUT_MS));
  }

  @Override
  public boolean mayPostponeStatus(int intervalMs) {
    return intervalMs == Sleep.BUSY_INTERVAL_MS;
  }

  @Override
  public boolean isSettled(State state) {
    return state != State.CONNECTING;
  }

  /**
   * A backlog grows while calls fail. If it made the terminal busy, that would listen through whole
   * passes only to learn that it is still not served.
   */
  @Override
  public long maxReportedBits() {
    boolean isTrial = followsFailures && loop.steadyMs() - beganMs < TRIAL_MS;
    return isTrial ? Sleep.BUSY_BITS - 1 : Long.MAX_VALUE;
  }

  @Override
  public Sleep onStatus(State state) {
    unanswered++;
    lastStatusMs = loop.steadyMs();
    lastReported = state;
    if (state == State.READY && !hasReportedReady) {
      hasReportedReady = true;
      progress.restartWait(lastStatusMs);
    }
    return state != State.LEAVING && wantsAppointments() ? Sleep.ASKS : Sleep.SLEEPS;
  }

  /** A completed handshake shows that the peer is there, so it is worth more tries. */
  @Override
  public void onConnected() {
    tries = Math.max(tries, Math.min(unanswered + APPOINTMENT_TRIES, TRIES_ONCE_ANSWERED));
  }

  @Override
  public void onReply(ExtendedReply reply, boolean isAccepted) {
    this.isAccepted = isAccepted;
    isAnswered = true;
    unanswered = 0;
    tries = TRIES_ONCE_ANSWERED;
    if (isAccepted && !reply.appointments().isEmpty()) {
      hasNewAppointments = true;
      long sentMs = reply.reply().sentMs();
      boolean wasSearching = schedule.isSearching(loop.wallMs());
      schedule.take(reply.appointments(), sentMs, loop.wallMs());
      if (wasSearching) {
        Optional<Appointment> current = schedule.current(sentMs);
        satellite = current.map(Appointment::satellite).orElse(0);
        agent.signalling().address(current.orElse(null));
      }
    }
  }

  @Override
  public void onReceipt(Receipt receipt) {
    progress.noteReceipt(receipt, loop.steadyMs());
  }

  @Override
  public void onBursts(int count) {
    progress.noteBursts(count, agent.usableMessages() != null, session.obstacle(), loop.steadyMs());
  }

  /** Tells whether there is no more reason to stay awake. */
  private boolean isOver() {
    long nowMs = loop.steadyMs();
    boolean isBusy = isBusy();
    if (wasBusy && !isBusy) {
      progress.restartWait(nowMs);
    }
    wasBusy = isBusy;
    if (savesBattery && progress.areBurstsLost(nowMs)) {
      return true;
    }
    if (session.hasArmedBursts()) {
      return false;
    }
    if (session.isOutOfReach() || backsOff()) {
      return true;
    }
    if (session.state() == State.CLOCK && maySendStatus()) {
      // With a wrong clock it can't tell whether it is in view, so it waits for GNSS to set that.
      return progress.waitedMs(nowMs) >= TIMEOUT_MS;
    }
    if (isOutOfView()) {
      return true;
    }
    if (!maySendStatus()) {
      return nowMs - lastStatusMs
          >= (isAnswered ? 0 : agent.signalling().connectMs()) + RoundTrip.LONGEST_MS;
    }
    if (isAccepted && session.uplink().isDone()) {
      return !wantsAppointments() || nowMs - beganMs >= APPOINTMENTS_WAIT_MS;
    }
    if (savesBattery && isWaitingUseless()) {
      return true;
    }
    return isBusy
        ? savesBattery && progress.waitedMs(nowMs) >= BUSY_TIMEOUT_MS
        : progress.waitedMs(nowMs) >= TIMEOUT_MS;
  }

  private boolean backsOff() {
    return session.backOffMs() > 0;
  }

  private boolean isBusy() {
    return session.state() == State.READY && Sleep.isBusy(session.uplink().backlogBits());
  }

  /**
   * Tells whether there is a cause that waiting won't soon remove. A refused terminal first reports
   * that state, so that the operator can see it.
   */
  private boolean isWaitingUseless() {
    if (session.state() == State.REFUSED) {
      return lastReported == State.REFUSED;
    }
    boolean isLasting =
        session.obstacle() == Obstacle.NO_ENERGY
            || session.obstacle() == Obstacle.NO_DEMAND
            || session.obstacle() == Obstacle.NO_AIRTIME
            || (hasReportedReady && agent.transmitter().isHeldBack());
    return isLasting && !session.uplink().awaitsReceipt();
  }

  private CallResult result() {
    if (!isAnswered) {
      return CallResult.UNANSWERED;
    }
    if (session.uplink().isDelivered() && isAccepted) {
      return CallResult.DONE;
    }
    // Energy that is too little for a burst near the horizon may be enough later in the same pass.
    if (session.obstacle() == Obstacle.NO_ENERGY
        && savesBattery
        && (progress.hasDelivered() || followsFailures)) {
      return CallResult.NO_ENERGY;
    }
    // A radio's own data seems to get through until the controller has suspended the terminal.
    return progress.hasDelivered() && session.obstacle() != Obstacle.SUSPENDED
        ? CallResult.UNFINISHED
        : CallResult.UNSERVED;
  }

  private boolean wantsAppointments() {
    return !hasNewAppointments && schedule.wantsRenewal(loop.wallMs());
  }

  /** Tells whether the satellite has set, or has handed the terminal over to another. */
  private boolean isOutOfView() {
    long nowMs = loop.wallMs();
    return !schedule.isSearching(nowMs)
        && schedule.current(nowMs).filter(now -> now.satellite() == satellite).isEmpty();
  }
}
