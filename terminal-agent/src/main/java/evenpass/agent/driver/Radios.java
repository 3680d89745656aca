package evenpass.agent.driver;

import evenpass.agent.radio.Radio;
import evenpass.common.device.ChildProcess;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.process.Plugins;
import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the radio that {@code --radio} names. */
public final class Radios {
  public static final String DEFAULT = PrintingRadio.ID;
  public static final String HELP =
      "stdout (default) prints a JSON line a burst. exec:COMMAND and serial:DEVICE[:BAUD] speak"
          + " the radio's line protocol. Or the id of a plugged-in Radio.";

  private static final String SERIAL = "serial:";
  private static final int DEFAULT_BAUD = 115_200;
  private static final int MIN_BAUD = 9600;

  private Radios() {}

  public static Radio find(String name) {
    if (name.equals(PrintingRadio.ID)) {
      return new PrintingRadio(System.out);
    }
    if (name.startsWith(ChildProcess.PREFIX)) {
      return new LineRadio(name, ChildProcess.opener(name));
    }
    if (name.startsWith(SERIAL)) {
      return serial(name);
    }
    Map<String, Radio> plugins = Plugins.byId(ServiceLoader.load(Radio.class), Radio::id);
    return Plugins.find("radio", name, plugins, "stdout, exec:COMMAND, serial:DEVICE[:BAUD]");
  }

  /** The names in /dev/serial/by-path hold colons, so only a last part without a dot is a rate. */
  private static Radio serial(String name) {
    Matcher parts = Pattern.compile("serial:([^:].*?)(?::([^:./]*))?").matcher(name);
    if (!parts.matches()) {
      throw new BadInputException("serial: needs a device, as in serial:/dev/ttyUSB0:115200");
    }
    Path device = Path.of(parts.group(1));
    int baud = parts.group(2) == null ? DEFAULT_BAUD : baud(parts.group(2));
    return new LineRadio(name, () -> SerialPipe.open(device, baud), baud);
  }

  private static int baud(String text) {
    // At a lower rate, a request and its answer would not fit in the time allowed.
    if (!text.matches("\\d{1,8}") || Integer.parseInt(text) < MIN_BAUD) {
      throw new BadInputException(
          "the baud rate must be a whole number from " + MIN_BAUD + ", but is " + Text.quote(text));
    }
    return Integer.parseInt(text);
  }
}
