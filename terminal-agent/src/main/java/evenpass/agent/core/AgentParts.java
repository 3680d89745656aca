package evenpass.agent.core;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.radio.Radio;
import evenpass.agent.session.IpSignalling;
import evenpass.agent.session.Signalling;
import evenpass.agent.sleep.SleepSettings;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.common.burst.BurstCheck;
import evenpass.common.time.Loop;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What an agent works with.
 *
 * @param random gives the session, so it must differ from one start to the next
 * @param queue null if the radio has the data
 * @param key ends the bursts of the queue, and is null for a checksum
 * @param sleep null if the agent never sleeps
 */
public record AgentParts(
    Loop loop,
    Signalling signalling,
    Radio radio,
    RandomGenerator random,
    @Nullable MessageQueue queue,
    @Nullable BurstCheck key,
    @Nullable SleepSettings sleep,
    LicenceSettings licence) {
  /** Returns the parts of an agent that has no queue, and never sleeps. */
  public static AgentParts of(Loop loop, ControllerLink link, Radio radio, RandomGenerator random) {
    return of(loop, new IpSignalling(link), radio, random);
  }

  public static AgentParts of(
      Loop loop, Signalling signalling, Radio radio, RandomGenerator random) {
    return new AgentParts(loop, signalling, radio, random, null, null, null, LicenceSettings.NONE);
  }

  public AgentParts withQueue(MessageQueue messages, @Nullable BurstCheck burstKey) {
    return new AgentParts(loop, signalling, radio, random, messages, burstKey, sleep, licence);
  }

  public AgentParts withSleep(SleepSettings sleepParts) {
    return new AgentParts(loop, signalling, radio, random, queue, key, sleepParts, licence);
  }

  public AgentParts withLicence(LicenceSettings limits) {
    return new AgentParts(loop, signalling, radio, random, queue, key, sleep, limits);
  }
}
