package evenpass.agent.session;

import evenpass.agent.queue.MessageSender;
import evenpass.agent.transmit.Transmitter;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Loop;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What all the sessions of one agent share, and what therefore outlives a sleep.
 *
 * @param messages null if the agent has no queue
 */
public record AgentContext(
    AgentSettings settings,
    Loop loop,
    Signalling signalling,
    RandomGenerator random,
    Transmitter transmitter,
    GrantFilter filter,
    @Nullable MessageSender messages,
    WarningLog warnings) {
  /** Returns the sender of the queue's messages, or null if bursts carry the radio's own data. */
  public @Nullable MessageSender usableMessages() {
    return transmitter.maxPayloadBytes() > 0 ? messages : null;
  }
}
