package evenpass.simulator.endtoend.radio;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.radio.RadioLinkSettings;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.agent.queue.QueuedMessage;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.agent.session.RadioSignalling;
import evenpass.agent.session.Signalling;
import evenpass.common.burst.BurstCheck;
import evenpass.common.geometry.Place;
import evenpass.common.keys.Credential;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.StatusBurst;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedStatus;
import evenpass.simulator.endtoend.DefaultSettings;
import evenpass.simulator.fleet.MemoryStore;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;

/** A real agent on the radio link, to which a test plays the satellite. */
public final class AgentBench {
  public static final long START_MS = 1_800_000_000_000L;
  public static final String BEAM = Ids.DEFAULT_BEAM;
  public static final String ID = "t000";
  public static final long RUN = START_MS / 1000;
  public static final int SLOT_MS = 50;
  public static final double LIMIT_DBM = 39;

  /** A packet takes under a millisecond, so it is handed over in the millisecond that it begins. */
  private static final long DOWNLINK_BPS = 10_000_000;

  private final VirtualLoop time = new VirtualLoop(Instant.ofEpochMilli(START_MS));
  private final RecordingRadio radio = new RecordingRadio();
  private final MessageQueue queue;
  private final AgentCore agent;

  /** How far the clock of the host and its radio is ahead of the true time. */
  private long clockErrorMs;

  /** Starts it with a key or null, and with messages or else with data without end. */
  public AgentBench(Credential key, boolean hasMessages) throws IOException {
    Loop host =
        new Loop() {
          @Override
          public long wallMs() {
            return time.wallMs() + clockErrorMs;
          }

          @Override
          public long steadyMs() {
            return time.steadyMs();
          }

          @Override
          public void after(long delayMs, Runnable task) {
            time.after(delayMs, task);
          }
        };
    queue = new MessageQueue(new MemoryStore(7), MessageQueue.DEFAULT_LIMIT_BYTES);
    queue.add(List.of(new NewMessage(new byte[20], false, NewMessage.NEVER)));
    AgentParts parts = AgentParts.of(host, signalling(ID, key), radio, new SplittableRandom(1));
    agent =
        new AgentCore(
            DefaultSettings.agent(ID, BEAM, LIMIT_DBM),
            hasMessages ? parts.withQueue(queue, BurstCheck.NONE) : parts);
    agent.start();
    time.advance(0);
  }

  /** Returns an agent's end of the link. The key may be null. */
  public static Signalling signalling(String id, Credential key) {
    return new RadioSignalling(
        new RadioLinkSettings(
            new TerminalIdentity(BEAM, id, key),
            BeaconFormat.reader(BEAM, key == null ? null : key.beaconKey().orElseThrow()),
            new Place(0, 0, 0),
            0));
  }

  /** Returns a beacon that opens one slot, half a second ahead. */
  public static Beacon beacon(long sentMs, long run, int satellite) {
    return new Beacon(
        sentMs,
        run,
        satellite,
        SLOT_MS,
        0,
        DOWNLINK_BPS,
        null,
        new Beacon.PowerRange(10, 40, 1),
        new Beacon.OpenSlots(
            List.of(sentMs / SLOT_MS + 10), 1000, 1, List.of(new Beacon.OpenFormat(0, 800, 0))));
  }

  public long nowMs() {
    return time.wallMs();
  }

  public void advance(long ms) {
    time.advance(ms);
  }

  public void hear(byte[] packet) {
    hear(packet, nowMs() + clockErrorMs);
  }

  /** Hands over a packet that began at this time of the radio's clock. */
  public void hear(byte[] packet, long startMs) {
    radio.hear(new ReceivedPacket(Instant.ofEpochMilli(startMs), packet));
    time.advance(0);
  }

  public void stepClock(long forwardMs) {
    clockErrorMs += forwardMs;
  }

  public TerminalStatus.State state() {
    return agent.state();
  }

  public List<RecordingRadio.ArmedBurst> armed() {
    return radio.armed();
  }

  /** Returns the status in the last burst. */
  public ExtendedStatus lastStatus() throws MalformedMessageException {
    return StatusBurst.readUnchecked(armed().get(armed().size() - 1).payload()).status();
  }

  public List<QueuedMessage> messages() {
    return queue.messages();
  }
}
