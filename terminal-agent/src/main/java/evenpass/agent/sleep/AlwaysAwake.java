package evenpass.agent.sleep;

import evenpass.agent.session.AgentContext;
import evenpass.agent.session.Session;
import evenpass.agent.session.SessionPolicy;
import java.util.Optional;

/** The wake cycle of an agent that never sleeps, and so has one session for as long as it runs. */
public final class AlwaysAwake implements WakeCycle {
  private final Session session;

  public AlwaysAwake(AgentContext agent) {
    session = agent.signalling().beginSession(agent, new SessionPolicy() {});
  }

  @Override
  public void handle(Runnable event) {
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
