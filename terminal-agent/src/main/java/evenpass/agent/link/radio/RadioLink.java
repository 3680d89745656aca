package evenpass.agent.link.radio;

import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.error.WarningLog;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.net.RoundTrip;
import evenpass.common.radiolink.Answer;
import evenpass.common.radiolink.AnswerFormat;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.PacketKind;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.time.Loop;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;

/** Checks what a radio has heard. It outlives a sleep, and one thread owns it. */
public final class RadioLink {
  private final RadioLinkSettings settings;
  private final Loop loop;
  private final WarningLog warnings;
  private final ReplayCheck replays = new ReplayCheck();
  private final OpenSlotChooser chooser;
  private long lastAnswerMs;

  public RadioLink(
      RadioLinkSettings settings, Loop loop, RandomGenerator random, WarningLog warnings) {
    this.settings = settings;
    this.loop = loop;
    this.warnings = warnings;
    chooser = new OpenSlotChooser(random);
  }

  public RadioLinkSettings settings() {
    return settings;
  }

  public OpenSlotChooser chooser() {
    return chooser;
  }

  /** Tells whether a packet is a beacon or has this terminal's address. Any thread may ask. */
  public boolean concerns(byte[] packet) {
    return switch (PacketKind.of(packet)) {
      case BEACON -> true;
      case ANSWER ->
          TerminalIdentity.addressIn(packet).equals(OptionalInt.of(settings.identity().address()));
      case BURST, UNKNOWN -> false;
    };
  }

  /** Returns nothing for a beacon that is forged, damaged or replayed. */
  public Optional<HeardBeacon> readBeacon(ReceivedPacket packet, long heardMs) {
    try {
      HeardBeacon heard =
          HeardBeacon.of(
              settings.beacons().read(packet.bytes()), packet, settings.position(), heardMs);
      if (replays.admits(heard)) {
        return Optional.of(heard);
      }
      warnings.warn(
          "dropped a beacon that is out of date", "it is a replay, or a clock has stepped");
    } catch (MalformedMessageException e) {
      warnings.warn("dropped a beacon", e);
    }
    return Optional.empty();
  }

  /** Returns nothing for an answer that is forged, damaged, replayed or another terminal's. */
  public Optional<Answer> readAnswer(byte[] packet, HeardBeacon heard, long queueId) {
    long nowMs = heard.controllerMs(loop.wallMs());
    Beacon beacon = heard.beacon();
    try {
      Answer answer =
          new AnswerFormat(settings.identity(), beacon.satellite(), beacon.run(), beacon.slotMs())
              .read(packet, nowMs, queueId);
      long ageMs = nowMs - answer.sentMs() - 8000L * packet.length / beacon.downlinkBps();
      // A time that is far before the last answer's follows a step of the controller's clock.
      boolean isRepeat =
          answer.sentMs() <= lastAnswerMs && lastAnswerMs - answer.sentMs() < RoundTrip.LONGEST_MS;
      if (!isRepeat && Math.abs(ageMs) <= ClockStepDetector.OLDEST_MESSAGE_MS) {
        lastAnswerMs = answer.sentMs();
        return Optional.of(answer);
      }
      warnings.warn("dropped an answer that is out of date", ageMs + " ms");
    } catch (MalformedMessageException e) {
      // The check covers the queue's id and the controller's run, which a restart changes.
      warnings.warn(
          "dropped an answer",
          e.getMessage() + "; a few are normal after the agent or the controller has restarted");
    }
    return Optional.empty();
  }

  public void noteClockStep(long stepMs) {
    replays.noteClockStep(stepMs);
  }

  @Override
  public String toString() {
    return "the radio link";
  }
}
