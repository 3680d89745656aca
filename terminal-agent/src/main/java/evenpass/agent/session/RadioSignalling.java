package evenpass.agent.session;

import static java.util.Objects.requireNonNull;

import evenpass.agent.link.radio.RadioLink;
import evenpass.agent.link.radio.RadioLinkSettings;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.Sleep;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Signalling through the terminal's one radio. */
public final class RadioSignalling implements Signalling {
  private final RadioLinkSettings settings;
  private volatile Executor events = event -> {};
  private @Nullable RadioLink link;
  private @Nullable RadioSession session;
  private long carrierHz;
  private final NavigableSet<Long> knownCarriersHz = new TreeSet<>();

  public RadioSignalling(RadioLinkSettings settings) {
    this.settings = settings;
  }

  @Override
  public void open(Executor handler) {
    events = handler;
  }

  @Override
  public Session beginSession(AgentContext agent, SessionPolicy policy) {
    RadioLink kept =
        link == null
            ? new RadioLink(settings, agent.loop(), agent.random(), agent.warnings())
            : link;
    link = kept;
    Consumer<ReceivedPacket> packets =
        packet -> {
          if (kept.concerns(packet.bytes())) {
            // The time is read here, since checking a signature can take a small processor long.
            long heardMs = agent.loop().wallMs();
            events.execute(() -> requireNonNull(session).onPacket(packet, heardMs));
          }
        };
    session =
        new RadioSession(agent, kept, policy, () -> agent.transmitter().listen(carrierHz, packets));
    return session;
  }

  /** Less is sent in under a minute, and calling with all the others would only mean listening. */
  @Override
  public long wholePassBits() {
    return 32 * Sleep.BUSY_BITS;
  }

  @Override
  public void address(@Nullable Appointment appointment) {
    if (appointment != null) {
      carrierHz = appointment.carrierHz();
      knownCarriersHz.add(carrierHz);
    } else {
      // A search tries the carriers in turn, since any one satellite may have failed.
      carrierHz = Objects.requireNonNullElse(knownCarriersHz.higher(carrierHz), 0L);
    }
  }
}
