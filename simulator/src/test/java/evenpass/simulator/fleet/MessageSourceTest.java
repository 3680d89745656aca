package evenpass.simulator.fleet;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.run.TestRuns;
import evenpass.virtualtime.VirtualLoop;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MessageSourceTest {
  @Test
  void messagesWaitWhileTheQueueIsFull(@TempDir Path folder) throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder,
            "terminals: {grid: 1}\nfield: {messages: {bytes: 65536, every_s: 0.01, expire_s: 8}}");
    MessageSchedule schedule = requireNonNull(TestRuns.setup(scenario).messages());
    VirtualLoop loop = new VirtualLoop(Instant.EPOCH);
    MessageSource source = new MessageSource(schedule, 0, 1, loop);
    source.run(0);
    loop.advance(5000);
    int full = source.queue().messages().size();
    assertThat(full).isLessThan(schedule.count(0));
    loop.advance(8000);
    assertThat(source.queue().messages())
        .allMatch(
            message ->
                message.number() >= full
                    && message.expiresMs() == schedule.createdMs(0, (int) message.number()) + 8000)
        .anyMatch(message -> message.number() == schedule.count(0) - 1);
  }
}
