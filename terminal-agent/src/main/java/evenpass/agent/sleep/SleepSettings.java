package evenpass.agent.sleep;

import evenpass.common.wire.SleepState;
import java.time.Instant;
import java.util.function.Consumer;

/**
 * What an agent needs in order to sleep. Both listeners are called on its loop, and must not wait.
 *
 * @param powersDown false for an agent that keeps appointments only to follow a constellation
 * @param state what it remembers, or was given by its installer
 * @param store is given each new state
 * @param onSleep is given the time to wake: when the agent falls asleep, when that time changes,
 *     and after each new message
 */
public record SleepSettings(
    boolean powersDown, SleepState state, Consumer<SleepState> store, Consumer<Instant> onSleep) {}
