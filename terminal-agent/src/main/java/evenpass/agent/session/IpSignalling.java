package evenpass.agent.session;

import static java.util.Objects.requireNonNull;

import evenpass.agent.link.ControllerLink;
import evenpass.common.wire.Appointment;
import java.io.IOException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Signalling over a link of its own, such as CoAP or MQTT. */
public final class IpSignalling implements Signalling {
  private final ControllerLink link;
  private @Nullable IpSession session;

  public IpSignalling(ControllerLink link) {
    this.link = link;
  }

  @Override
  public void open(Executor events) throws IOException {
    link.open(
        new ControllerLink.Listener(
            message -> events.execute(() -> requireNonNull(session).onGrants(message)),
            message -> events.execute(() -> requireNonNull(session).onReply(message)),
            () -> events.execute(() -> requireNonNull(session).onConnected())));
  }

  @Override
  public Session beginSession(AgentContext agent, SessionPolicy policy) {
    session = new IpSession(agent, link, policy);
    return session;
  }

  @Override
  public void address(@Nullable Appointment appointment) {
    link.address(appointment == null ? 0 : appointment.satellite());
  }

  @Override
  public void pause() {
    link.pause();
  }

  @Override
  public int connectMs() {
    return link.connectMs();
  }
}
