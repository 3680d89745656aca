package evenpass.agent.core;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.radio.Radio;
import evenpass.agent.sleep.SleepSettings;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.common.burst.BurstKey;
import evenpass.common.time.Loop;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What an agent works with.
 *
 * @param random gives the session, so it must differ from one start to the next
 * @param queue null if the radio has the data
 * @param key signs the bursts of the queue, and is null where there are no keys
 * @param sleep null if the agent never sleeps
 */
public record AgentParts(
    Loop loop,
    ControllerLink link,
    Radio radio,
    RandomGenerator random,
    @Nullable MessageQueue queue,
    @Nullable BurstKey key,
    @Nullable SleepSettings sleep,
    LicenceSettings licence) {
  /** Returns the parts of an agent that has no queue, and never sleeps. */
  public static AgentParts of(Loop loop, ControllerLink link, Radio radio, RandomGenerator random) {
    return new AgentParts(loop, link, radio, random, null, null, null, LicenceSettings.NONE);
  }

  public AgentParts withQueue(MessageQueue messages, @Nullable BurstKey burstKey) {
    return new AgentParts(loop, link, radio, random, messages, burstKey, sleep, licence);
  }

  public AgentParts withSleep(SleepSettings sleepParts) {
    return new AgentParts(loop, link, radio, random, queue, key, sleepParts, licence);
  }

  public AgentParts withLicence(LicenceSettings limits) {
    return new AgentParts(loop, link, radio, random, queue, key, sleep, limits);
  }
}
