package evenpass.controller.receiver.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.device.Pipe;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.receiver.Outcome;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a modem says, the receiver's thread lives, and its outcomes spoil no later frame. */
public class ModemFuzzTest {
  /**
   * The input is all that the modem says before it hangs up. Jazzer or JUnit limits the wait. A
   * limit here would also count the seconds that Jazzer spends instrumenting classes as they load.
   */
  public static void fuzzerTestOneInput(byte[] said) throws InterruptedException {
    Recording modem = new Recording(said);
    List<Outcome> outcomes = new CopyOnWriteArrayList<>();
    List<Throwable> deaths = new CopyOnWriteArrayList<>();
    Pipe.Opener device =
        () -> {
          Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> deaths.add(e));
          return modem;
        };
    try (LineReceiver receiver = new LineReceiver("fuzz", device)) {
      // The radio link takes only version 3, so the inputs of earlier versions go without it.
      if (new String(said, UTF_8).contains("\"version\":3")) {
        receiver.useRadioLink(outcome -> {});
      }
      receiver.open(outcomes::add);
      modem.closed.await();
    }
    assertThat(deaths).isEmpty();

    Dispatcher dispatcher = SmallFleet.dispatcher();
    dispatcher.frame(0, 4);
    for (Outcome outcome : outcomes) {
      Integer terminal = SmallFleet.SCENARIO.indices().get(outcome.terminal());
      if (terminal != null) {
        dispatcher.settle(
            outcome.slot(),
            dispatcher.fleet().terminals()[terminal],
            outcome.decoded(),
            outcome.snrDb());
      }
    }
    assertThat(dispatcher.frame(4, 4)).allMatch(burst -> burst.payloadBits() > 0);
  }

  static List<File> inputs() {
    return List.of(new File("src/test/resources/fuzz/modem").listFiles());
  }

  @ParameterizedTest
  @MethodSource("inputs")
  @Timeout(60)
  void survives(File input) throws IOException, InterruptedException {
    fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }

  private static final class Recording implements Pipe {
    private final InputStream said;
    private final CountDownLatch closed = new CountDownLatch(1);

    Recording(byte[] bytes) {
      said = new ByteArrayInputStream(bytes);
    }

    @Override
    public int read(byte[] buffer) throws IOException {
      return said.read(buffer);
    }

    @Override
    public void write(byte[] bytes) {}

    @Override
    public void close() {
      closed.countDown();
    }
  }
}
