package evenpass.simulator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.keys.Credential;
import evenpass.common.net.Urls;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.Pem;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.HostNames;
import evenpass.simulator.keys.KeyFolder;
import evenpass.simulator.keys.KeyIssuer;
import evenpass.simulator.keys.RosterIds;
import evenpass.simulator.result.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Makes, revokes and reissues credentials. It prints where they are, and never what they are. */
@Command(
    name = "keys",
    description = "Makes and revokes the terminals' credentials. Existing keys are kept.",
    sortOptions = false)
final class KeysCommand extends Subcommand {
  private static final int SHORT_PSK_BYTES = 16;
  private static final int LONG_PSK_BYTES = 32;
  private static final int TINYDTLS_IDENTITY_BYTES = 32;

  @Parameters(
      arity = "0..1",
      paramLabel = "ROSTER",
      description =
          "A scenario, or a CSV file with an id column. Default for a new folder: the paper's"
              + " scenario.")
  private @Nullable Path roster;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder of keys. Default: ${DEFAULT-VALUE}")
  private Path out = Path.of("keys");

  @Option(
      names = "--host",
      paramLabel = "NAME",
      split = ",",
      description =
          "The MQTT broker's names or addresses. Writes its certificate and configuration anew."
              + " Default: 127.0.0.1,localhost")
  private List<String> hosts = new ArrayList<>();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "With --host, the broker's port. Default: " + Urls.SECURE_MQTT_PORT)
  private @Nullable Integer port;

  @Option(
      names = "--http-host",
      paramLabel = "NAME",
      split = ",",
      description =
          "The controller's names or addresses. Writes or renews the certificate of its page, which"
              + " 'controller --http' needs beyond loopback.")
  private List<String> pageHosts = new ArrayList<>();

  @Option(
      names = "--revoke",
      paramLabel = "ID",
      description = "Withdraw this terminal's key. May be repeated.")
  private List<String> revoke = new ArrayList<>();

  @Option(
      names = "--reissue",
      paramLabel = "ID",
      description = "Give this terminal a new key, even if it was revoked. May be repeated.")
  private List<String> reissue = new ArrayList<>();

  @Option(
      names = "--psk-bytes",
      paramLabel = "16|32",
      description =
          "The length of the DTLS keys that this run makes; tinydtls needs 16. Default: 32 for a"
              + " new terminal, and its former length for a reissued key.")
  private @Nullable Integer pskBytes;

  @Override
  public Integer call() throws IOException {
    if (pskBytes != null && pskBytes != SHORT_PSK_BYTES && pskBytes != LONG_PSK_BYTES) {
      throw new BadInputException("--psk-bytes must be 16 or 32, but is " + pskBytes);
    }
    KeyFolder folder = new KeyFolder(out);
    BrokerAddress listener = listener();
    HostNames pageNames = pageHosts.isEmpty() ? null : new HostNames(pageHosts);
    if (!folder.hasKeys() && !(revoke.isEmpty() && reissue.isEmpty())) {
      throw new BadInputException(out + " holds no keys; name their folder with --out");
    }
    List<String> ids =
        roster != null
            ? RosterIds.read(roster)
            : folder.hasKeys() ? List.of() : RosterIds.of(ScenarioFile.paper());
    KeyFolder.Update update = folder.update(issuer -> change(issuer, ids), listener, pageNames);
    report(folder, update);
    if (pageNames != null) {
      Path file = folder.pageCertificate();
      Instant expiry = ((X509Certificate) Pem.certificate(file)).getNotAfter().toInstant();
      printf(
          "The page's certificate is %s. Keep it beside %s.%n"
              + "Run this again before %s to renew it. Let browsers trust %s.%n",
          file,
          FleetKeys.FILE_NAME,
          LocalDate.ofInstant(expiry, ZoneOffset.UTC),
          folder.pageAuthority());
    }
    if (pskBytes != null) {
      warnOfKeysThatDontFit(
          update.after(), Stream.concat(ids.stream(), reissue.stream()), pskBytes);
    }
    return 0;
  }

  private @Nullable BrokerAddress listener() {
    if (!hosts.isEmpty()) {
      return new BrokerAddress(hosts, Objects.requireNonNullElse(port, Urls.SECURE_MQTT_PORT));
    }
    if (port != null) {
      throw new BadInputException("--port needs --host, the broker's name or address");
    }
    return null;
  }

  private KeyIssuer change(KeyIssuer issuer, List<String> ids) {
    FleetKeys keys = issuer.keys();
    for (String id : Stream.concat(revoke.stream(), reissue.stream()).toList()) {
      if (!keys.knows(id)) {
        throw new BadInputException(
            "%s never had a key in %s; give the id as the roster spells it"
                .formatted(Text.quote(id), out));
      }
      if (revoke.contains(id) && reissue.contains(id)) {
        throw new BadInputException(
            "give --revoke or --reissue for " + Text.quote(id) + ", not both");
      }
    }
    if (revoke.contains(Credential.CONTROLLER)) {
      throw new BadInputException("the controller can't do without a key; use --reissue");
    }
    KeyIssuer changed = issuer.enrolling(ids).revoking(revoke).issuing(reissue);
    if (pskBytes == null) {
      return changed;
    }
    List<String> issued =
        Stream.concat(ids.stream().filter(id -> !keys.knows(id)), reissue.stream()).toList();
    return changed.withShortKeys(issued, pskBytes == SHORT_PSK_BYTES);
  }

  private void warnOfKeysThatDontFit(FleetKeys keys, Stream<String> named, int bytes) {
    List<String> ids = named.distinct().filter(keys.holders()::contains).toList();
    if (ids.isEmpty()) {
      warn("--psk-bytes changed no key; give a roster with new terminals, or --reissue");
    }
    warnOf(
        ids.stream().filter(id -> keys.credential(id).pskBytes().length != bytes).toList(),
        "a key of another length, which is kept until --reissue replaces it");
    if (bytes == SHORT_PSK_BYTES) {
      warnOf(
          ids.stream().filter(id -> id.getBytes(UTF_8).length > TINYDTLS_IDENTITY_BYTES).toList(),
          "an id of more than 32 bytes, the most that tinydtls takes by default");
    }
  }

  private void warnOf(List<String> ids, String what) {
    if (!ids.isEmpty()) {
      String others = ids.size() == 1 ? " has " : " and " + (ids.size() - 1) + " more have ";
      warn(Text.quote(ids.get(0)) + others + what);
    }
  }

  private void report(KeyFolder folder, KeyFolder.Update update) {
    FleetKeys keys = update.after();
    List<String> terminals = keys.holders().stream().filter(keys::admits).toList();
    long added = terminals.stream().filter(id -> !update.before().knows(id)).count();
    printf(
        "%s holds keys for %s (%s new). Revoked so far: %s.%n",
        out, Words.count(terminals.size(), "terminal"), added, keys.revoked().size());
    println("  for the controller  " + out.resolve(FleetKeys.FILE_NAME));
    println("  for each terminal   its own file in " + out.resolve("terminals"));
    String setUp = update.broker().map(broker -> ", set up for " + broker.url()).orElse("");
    println("  for Mosquitto       " + out.resolve("mosquitto") + setUp);
    revoke.forEach(id -> println("Revoked " + Text.quote(id) + "."));
    reissue.stream()
        .filter(id -> !id.equals(Credential.CONTROLLER))
        .forEach(id -> println("The new key of " + Text.quote(id) + " is in " + folder.fileOf(id)));
    if (!revoke.isEmpty() || !reissue.isEmpty() || (added > 0 && added < terminals.size())) {
      println("A running controller follows its key file by itself. Send Mosquitto SIGHUP.");
    }
  }
}
