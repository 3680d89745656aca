package evenpass.controller.operate;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The figures in the controller's status. Their names are on the wire and in the metrics. */
public enum StatusFigure {
  SATELLITE("The catalogue number of this satellite of a constellation, or 0 if it flies alone"),
  SATELLITES_MERGED("Other satellites whose merged counts are under half an hour old"),
  N_SIC("The most bursts in a slot"),
  SLOT_MS("The length of a slot"),
  TERMINALS("Terminals in the roster"),
  TERMINALS_PRESENT("Terminals whose agent is in touch and ready"),
  TERMINALS_CLOCK("Terminals that are silent because their clock is off"),
  TERMINALS_RADIO("Terminals that are silent because their radio has failed"),
  TERMINALS_SUSPENDED("Terminals that are in touch, can't be heard and are only probed"),
  TERMINALS_FLAGGED("Terminals that keep arriving above their cap"),
  MIN_RATE_BPS("The least rate of those present and in view, over their time in touch"),
  MEAN_RATE_BPS("The mean of those rates"),
  JAIN_INDEX("Jain's index of those rates"),
  RECENT_MIN_RATE_BPS(
      "The least rate of about the last day for each unit of weight, among those who want more"),
  RECENT_MEAN_RATE_BPS("The mean of those rates"),
  RECENT_JAIN_INDEX("Jain's index of those rates"),
  TERMINALS_WANTING("Terminals that would take more than they get"),
  LONGEST_WAIT_S("The longest time in view that a terminal with data has now gone without a burst"),
  ERROR_RATE("The share of about the last thousand bursts heard that was not decoded"),
  CREDIT_BITS("The sum of the ledger"),
  WORST_CYCLE_MS("The longest that a frame has taken to decide and publish"),
  FAILED_SAVES("Saves of the state that have failed in a row"),
  WAITING_FOR_CLOCK("1 while the controller waits for its clock to be set"),
  ELEMENTS_STALE("1 while the orbital elements are over 14 days from their epoch"),
  MESSAGES_REFUSED("1 while no messages are taken, as when the inbox can't be written"),
  GROUND_BACKLOG("Messages in the inbox that the ground has not acknowledged"),
  GROUND_HELD("Messages of that backlog that the ground's broker won't pass"),
  DOWNLINK_BPS("The rate of the radio link's downlink"),
  DOWNLINK_DELAY_MS("How long the oldest answer had waited for the downlink at the last beacon"),
  OPEN_SLOT_SPREAD("The last beacon let a terminal try an open slot in one of so many beacons"),
  GRANTS("Grants published"),
  DECODED_BURSTS("Granted bursts that the modem has reported as decoded"),
  MESSAGES("Messages stored in the inbox"),
  FRAMES("Frames published, the empty ones between passes included"),
  FAILED_FRAMES("Frames that were lost to a fault in the controller"),
  FAILED_PLANS("Plans that were lost to a fault in the scheduler or the controller"),
  LATE_FRAMES("Frames published with under half the lead time left"),
  SKIPPED_FRAMES("Frames that were too late to publish"),
  FALLBACK_SLOTS("Slots that the cheap rule filled for want of a plan"),
  OPEN_SLOTS("Slots that beacons have opened"),
  OPEN_SLOTS_REPORTED("Open slots that the modem has reported on, the empty ones included"),
  OPEN_SLOTS_COLLIDED("Open slots in which a signal was left that could not be decoded"),
  OPEN_BURSTS("Bursts that were decoded in open slots, and passed their check"),
  UNREADABLE_BURSTS("Bursts of the radio link that failed their check, or came from a stranger"),
  DOWNLINK_BYTES("Bytes sent on the radio link's downlink, beacons included");

  private static final Set<StatusFigure> COUNTERS = EnumSet.range(GRANTS, DOWNLINK_BYTES);

  private final String meaning;

  StatusFigure(String meaning) {
    this.meaning = meaning;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String meaning() {
    return meaning;
  }

  /** Tells whether the status has it only on the radio link. */
  public boolean isOfRadioLink() {
    return EnumSet.range(DOWNLINK_BPS, OPEN_SLOT_SPREAD).contains(this)
        || EnumSet.range(OPEN_SLOTS, DOWNLINK_BYTES).contains(this);
  }

  /** Tells whether it only ever rises while the controller runs. */
  public boolean isCounter() {
    return COUNTERS.contains(this);
  }
}
