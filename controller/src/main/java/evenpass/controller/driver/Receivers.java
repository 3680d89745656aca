package evenpass.controller.driver;

import evenpass.common.fault.BadInputException;
import evenpass.common.fault.Text;
import evenpass.controller.receiver.Receiver;
import java.util.ServiceLoader;

/** Finds the receiver that {@code --receiver} names. */
public final class Receivers {
  public static final String HELP =
      "The id of a plugged-in Receiver. Default: none, so grants count as delivered.";

  private Receivers() {}

  public static Receiver find(String name) {
    return ServiceLoader.load(Receiver.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(found -> found.id().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "no Receiver with the id " + Text.quote(name) + " is plugged in"));
  }
}
