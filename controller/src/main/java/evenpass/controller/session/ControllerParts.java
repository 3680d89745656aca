package evenpass.controller.session;

import evenpass.common.time.Loop;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.FleetLink;
import evenpass.controller.receiver.SlotPlan;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link ControllerCore} is connected to. None of them may make its caller wait, unless time
 * is simulated.
 *
 * @param loop has the clock, and is the slot thread
 * @param planning runs the scheduler
 * @param background works out the appointments' orbits
 * @param receiver is told what each slot will bring
 * @param intake null if the controller takes no messages
 */
public record ControllerParts(
    Loop loop,
    Executor planning,
    Executor background,
    FleetLink link,
    Consumer<SlotPlan> receiver,
    @Nullable MessageIntake intake) {}
