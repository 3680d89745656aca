package evenpass.common.process;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Loads plug-ins, so that a broken one gives a message and no stack trace. */
public final class Plugins {
  private Plugins() {}

  /**
   * Returns the plug-in with this id, or throws and lists those there are and the built-in choices.
   */
  public static <T> T find(String kind, String name, Map<String, T> plugins, String builtIn) {
    T found = plugins.get(name);
    if (found == null) {
      String ids = plugins.keySet().stream().map(id -> id + ", ").collect(Collectors.joining());
      throw new BadInputException(
          "there is no %s %s; choose from %s%s".formatted(kind, Text.quote(name), ids, builtIn));
    }
    return found;
  }

  /** The caller makes the loader, since only its module declares that it uses the service. */
  public static <T> Map<String, T> byId(ServiceLoader<T> loader, Function<T, String> id) {
    Map<String, T> found = new TreeMap<>();
    try {
      loader.forEach(plugin -> found.putIfAbsent(id.apply(plugin), plugin));
    } catch (ServiceConfigurationError e) {
      String cause = e.getCause() == null ? "" : ": " + Text.reason(e);
      throw new BadInputException("a plug-in is broken: " + e.getMessage() + cause);
    }
    return found;
  }
}
