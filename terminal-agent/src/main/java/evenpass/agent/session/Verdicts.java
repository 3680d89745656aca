package evenpass.agent.session;

import evenpass.common.error.Text;
import evenpass.common.message.Reply;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.Obstacle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the controller's replies have said about the agent. */
final class Verdicts {
  private static final Logger LOG = LoggerFactory.getLogger(Verdicts.class);

  private final AgentSettings settings;
  private @Nullable String refusal;
  private Obstacle obstacle = Obstacle.NONE;

  Verdicts(AgentSettings settings) {
    this.settings = settings;
  }

  /** Returns why the agent was refused, if it was. */
  @Nullable String refusal() {
    return refusal;
  }

  Obstacle obstacle() {
    return obstacle;
  }

  void forgetRefusal() {
    refusal = null;
  }

  /**
   * Notes whether a reply accepts the agent, and returns that. Obstacles are for one that is ready.
   */
  boolean take(ExtendedReply extended, boolean isReady) {
    Reply reply = extended.reply();
    refusal =
        switch (reply.verdict()) {
          case UNKNOWN -> "the controller's roster has no such terminal";
          case DUPLICATE -> "another agent uses this id";
          case ACCEPTED ->
              reply.beam().equals(settings.beam())
                  ? null
                  : "the controller serves beam " + Text.quote(reply.beam());
        };
    if (refusal == null && isReady && extended.obstacle() != obstacle) {
      obstacle = extended.obstacle();
      if (obstacle == Obstacle.NONE) {
        LOG.info("{}: can be served again", settings.id());
      } else {
        LOG.info("{}: not served, because {}", settings.id(), obstacle.clause());
      }
    }
    return refusal == null;
  }
}
