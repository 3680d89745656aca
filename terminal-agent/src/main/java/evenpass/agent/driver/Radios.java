package evenpass.agent.driver;

import evenpass.agent.radio.Radio;
import evenpass.common.fault.BadInputException;
import evenpass.common.fault.Text;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;

/** Finds the radio that {@code --radio} names. */
public final class Radios {
  public static final String DEFAULT = PrintingRadio.ID;
  public static final String HELP =
      "stdout (default) prints a JSON line a burst; or the id of a plugged-in Radio.";

  private Radios() {}

  public static Radio find(String name) {
    Map<String, Radio> radios = new TreeMap<>();
    ServiceLoader.load(Radio.class).forEach(found -> radios.put(found.id(), found));
    radios.put(PrintingRadio.ID, new PrintingRadio(System.out));
    Radio found = radios.get(name);
    if (found == null) {
      throw new BadInputException(
          "there is no radio "
              + Text.quote(name)
              + "; choose from "
              + String.join(", ", radios.keySet()));
    }
    return found;
  }
}
