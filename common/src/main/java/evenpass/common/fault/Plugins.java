package evenpass.common.fault;

import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Function;

/** Loads plug-ins, so that a broken one gives a message and no stack trace. */
public final class Plugins {
  private Plugins() {}

  /** The caller makes the loader, since only its module declares that it uses the service. */
  public static <T> Map<String, T> byId(ServiceLoader<T> loader, Function<T, String> id) {
    Map<String, T> found = new TreeMap<>();
    try {
      loader.forEach(plugin -> found.putIfAbsent(id.apply(plugin), plugin));
    } catch (ServiceConfigurationError e) {
      throw new BadInputException(
          "a plug-in is broken: "
              + e.getMessage()
              + (e.getCause() == null ? "" : ": " + Text.reason(e)));
    }
    return found;
  }
}
