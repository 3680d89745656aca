package evenpass.agent.sleep;

import evenpass.agent.session.AgentContext;
import evenpass.agent.session.Session;
import evenpass.agent.session.SessionPolicy;
import java.util.Optional;
import java.util.function.Consumer;

/** The wake cycle of an agent that never sleeps, and so has one session for as long as it runs. */
public final class AlwaysAwake implements WakeCycle {
  private final Session session;

  public AlwaysAwake(AgentContext agent) {
    session = new Session(agent, new SessionPolicy() {});
  }

  @Override
  public void handle(Consumer<Session> event) {
    session.handle(event);
    session.sendStatusIfDue();
  }

  @Override
  public long idleMs() {
    return session.idleMs();
  }

  @Override
  public Optional<Session> session() {
    return Optional.of(session);
  }
}
