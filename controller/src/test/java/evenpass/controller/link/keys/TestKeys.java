package evenpass.controller.link.keys;

import evenpass.common.keys.Credential;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Makes a fleet's keys for tests. Each key follows from its id. */
public final class TestKeys {
  private TestKeys() {}

  public static FleetKeys of(String... terminals) {
    Map<String, String> psks = new HashMap<>();
    Stream.concat(Stream.of(Credential.CONTROLLER), Stream.of(terminals))
        .forEach(id -> psks.put(id, "%032x".formatted(id.hashCode())));
    return new FleetKeys(psks, Set.of(), Set.of(), "");
  }

  public static FleetKeys revoking(FleetKeys keys, String id) {
    Map<String, String> psks = new HashMap<>(keys.psks());
    psks.remove(id);
    return new FleetKeys(psks, Set.of(id), Set.of(), "");
  }
}
