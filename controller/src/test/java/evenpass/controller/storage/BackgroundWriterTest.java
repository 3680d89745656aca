package evenpass.controller.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BackgroundWriterTest {
  private final Queue<Runnable> thread = new ArrayDeque<>();
  private final List<String> done = new ArrayList<>();
  private final BackgroundWriter writer =
      new BackgroundWriter(thread::add, fault -> done.add("failed: " + fault.getMessage()));

  @Test
  void aWriteThatStillWaitsIsReplacedAndSharesTheResult() {
    CompletableFuture<Boolean> first = writer.submit(() -> done.add("first"));
    CompletableFuture<Boolean> second = writer.submit(() -> done.add("second"));
    assertThat(first).isNotDone();
    assertThat(thread).hasSize(1);

    thread.remove().run();
    assertThat(done).containsExactly("second");
    assertThat(first).isCompletedWithValue(true);
    assertThat(second).isCompletedWithValue(true);
    assertThat(writer.awaitIdle()).isTrue();
  }

  @Test
  void aWriteThatComesDuringAnotherHasItsOwnTurn() {
    List<CompletableFuture<Boolean>> later = new ArrayList<>();
    CompletableFuture<Boolean> first =
        writer.submit(() -> later.add(writer.submit(() -> done.add("later"))));
    thread.remove().run();
    assertThat(first).isDone();
    assertThat(later.get(0)).isNotDone();

    thread.remove().run();
    assertThat(done).containsExactly("later");
  }

  @Test
  void aFailureIsReportedAndLastsUntilAWriteSucceeds() {
    CompletableFuture<Boolean> failed =
        writer.submit(
            () -> {
              throw new IOException("full");
            });
    thread.remove().run();
    assertThat(failed).isCompletedWithValue(false);
    assertThat(done).containsExactly("failed: full");
    assertThat(writer.isFailing()).isTrue();

    CompletableFuture<Boolean> next = writer.submit(() -> {});
    thread.remove().run();
    assertThat(next).isCompletedWithValue(true);
    assertThat(writer.isFailing()).isFalse();
  }
}
