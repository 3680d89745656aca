package evenpass.simulator.endtoend.flight;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Collects what is logged during a test, whose class must therefore be isolated. */
public final class CapturedLog implements BeforeEachCallback, AfterEachCallback {
  private final PrintStream standardError = System.err;
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();

  @Override
  public void beforeEach(ExtensionContext context) {
    System.setErr(new PrintStream(log, true, UTF_8));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    System.setErr(standardError);
  }

  public String text() {
    return log.toString(UTF_8);
  }
}
