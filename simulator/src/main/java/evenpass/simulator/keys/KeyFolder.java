package evenpass.simulator.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.keys.Credential;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.Pem;
import evenpass.controller.page.PageAccess;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A fleet's credentials on disk. The controller's file is the record, and the terminals' files and
 * the broker's accounts follow from it, so the next update completes one that was cut short.
 */
public final class KeyFolder {
  private static final int MAX_SLUG = 40;
  private static final int TAG_DIGITS = 13;

  private final Path root;
  private final Path record;
  private final Path terminals;
  private final Path authorityKey;
  private final Path authorityCertificate;
  private final MosquittoFiles mosquitto;

  /** The keys before and after an update, and the broker's listener if that was set up. */
  public record Update(FleetKeys before, FleetKeys after, Optional<BrokerAddress> broker) {}

  public KeyFolder(Path root) {
    this.root = root;
    record = root.resolve(FleetKeys.FILE_NAME);
    terminals = root.resolve("terminals");
    authorityKey = root.resolve("ca-private.pem");
    authorityCertificate = root.resolve("ca.crt");
    mosquitto = new MosquittoFiles(root.resolve("mosquitto"));
  }

  public boolean hasKeys() {
    return !PrivateFiles.isMissing(record);
  }

  /**
   * Returns the key file of a terminal or the operator. An id that some file system would refuse,
   * or take for another, is simplified and tagged with its hash.
   */
  public Path fileOf(String id) {
    if (id.equals(Credential.OPERATOR)) {
      return root.resolve("operator.key");
    }
    if (id.matches("[a-z0-9][a-z0-9_-]*") && !id.matches("con|prn|aux|nul|(com|lpt)\\d")) {
      return terminals.resolve(id + ".key");
    }
    String slug = id.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9-]|^-", "_");
    String tag = UUID.nameUUIDFromBytes(id.getBytes(UTF_8)).toString().substring(0, TAG_DIGITS);
    return terminals.resolve(
        slug.substring(0, Math.min(slug.length(), MAX_SLUG)) + "~" + tag.replace("-", "") + ".key");
  }

  /**
   * Changes the keys, and brings every file into line with them. No file changes before all are
   * written.
   *
   * @param listener a new set-up for the broker, or null to keep the one that there is
   * @param pageHosts those for a new certificate of the operator's page, or null for none
   */
  public Update update(
      UnaryOperator<KeyIssuer> change,
      @Nullable BrokerAddress listener,
      @Nullable HostNames pageHosts)
      throws IOException {
    checkPlace();
    try {
      if (PrivateFiles.isMissing(root)) {
        try (KeyDrafts drafts = new KeyDrafts()) {
          drafts.write(PrivateFiles.folder(root).resolve(".gitignore"), "*\n");
          drafts.apply();
        }
      }
      // Without the lock, a run beside this one could write a revoked key back.
      try (FileChannel guard =
              FileChannel.open(root.resolve(".lock"), Set.of(CREATE, WRITE), PrivateFiles.FILE);
          FileLock lock = guard.lock();
          KeyDrafts drafts = new KeyDrafts()) {
        FleetKeys before = hasKeys() ? FleetKeys.read(record) : KeyIssuer.newFleet().keys();
        KeyIssuer changed = change.apply(new KeyIssuer(before));
        boolean isNewAuthority = needsAuthority(listener);
        KeyAndCertificate authority = authority(isNewAuthority, drafts);
        Optional<BrokerAddress> broker = setUpBroker(listener, authority, isNewAuthority, drafts);
        FleetKeys after = changed.trusting(publish(authority, drafts)).keys();
        write(after, drafts);
        if (pageHosts != null) {
          writePageCertificate(authority, pageHosts, drafts);
        }
        drafts.apply();
        return new Update(before, after, broker);
      }
    } catch (IOException e) {
      throw new IOException("can't write the keys in " + root + ": " + Text.reason(e), e);
    }
  }

  /** Returns the file with the key and the certificate of the operator's page. */
  public Path pageCertificate() {
    return root.resolve(PageAccess.CERTIFICATE_FILE);
  }

  /** Returns the CA's certificate for browsers, which vouches only for the page's hosts. */
  public Path pageAuthority() {
    return root.resolve("http-ca.crt");
  }

  private void writePageCertificate(
      @Nullable KeyAndCertificate ours, HostNames hosts, KeyDrafts drafts) throws IOException {
    if (ours == null) {
      throw new BadInputException(
          "--http-host needs %s; with a CA of your own, put the page's certificate and key in %s"
              .formatted(authorityKey, pageCertificate()));
    }
    drafts.write(pageAuthority(), ours.limitedTo(hosts));
    drafts.write(pageCertificate(), ours.issue(hosts, KeyAndCertificate.PAGE_VALIDITY).pem());
  }

  private void checkPlace() {
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new BadInputException(root + " is a file; give a folder with --out");
    }
    if (!root.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      throw new BadInputException("keys need a file system with POSIX permissions");
    }
    if (!hasKeys() && hasTerminals()) {
      throw new BadInputException(
          record + " is missing; put it back, or choose another folder for a new set of keys");
    }
  }

  /**
   * Looks for key files, since a first run that failed leaves the terminals' folder there but
   * empty.
   */
  private boolean hasTerminals() {
    String[] names = terminals.toFile().list();
    return names != null && Arrays.stream(names).anyMatch(name -> name.endsWith(".key"));
  }

  private boolean needsAuthority(@Nullable BrokerAddress given) {
    boolean hasNone =
        PrivateFiles.isMissing(authorityKey) && PrivateFiles.isMissing(authorityCertificate);
    if (hasNone && hasKeys() && given == null) {
      throw new BadInputException(
          authorityCertificate
              + " is missing; put it back, or give --host for a new CA, which changes every key"
              + " file");
    }
    return hasNone;
  }

  /**
   * Returns null if the folder has a certificate without its key. That is the user's own authority,
   * and the user then supplies the broker's certificate.
   */
  private @Nullable KeyAndCertificate authority(boolean isNew, KeyDrafts drafts)
      throws IOException {
    if (isNew) {
      KeyAndCertificate made = KeyAndCertificate.newAuthority();
      drafts.write(authorityKey, made.pem());
      return made;
    }
    return PrivateFiles.isMissing(authorityKey) ? null : KeyAndCertificate.read(authorityKey);
  }

  private Optional<BrokerAddress> setUpBroker(
      @Nullable BrokerAddress given,
      @Nullable KeyAndCertificate ours,
      boolean isNewAuthority,
      KeyDrafts drafts)
      throws IOException {
    PrivateFiles.folder(mosquitto.folder());
    if (!isNewAuthority && given == null && mosquitto.isSetUp()) {
      mosquitto.updateConfiguration(drafts);
      return Optional.empty();
    }
    BrokerAddress listener = Objects.requireNonNullElse(given, BrokerAddress.LOCAL);
    if (ours != null) {
      mosquitto.writeCertificate(ours.issue(listener.names()), drafts);
    }
    mosquitto.writeConfiguration(listener, drafts);
    return Optional.of(listener);
  }

  /** Returns the authority's certificate as key files hold it, and keeps it there for tools. */
  private String publish(@Nullable KeyAndCertificate ours, KeyDrafts drafts) throws IOException {
    if (ours == null) {
      return KeyAndCertificate.text(Pem.certificate(authorityCertificate));
    }
    drafts.write(authorityCertificate, ours.certificatePem());
    return ours.certificateText();
  }

  private void write(FleetKeys keys, KeyDrafts drafts) throws IOException {
    drafts.write(record, keys.format());
    mosquitto.writeAccounts(keys, drafts);
    PrivateFiles.folder(terminals);
    for (String id : keys.revoked()) {
      drafts.delete(fileOf(id));
    }
    for (String id : keys.holders()) {
      if (!id.equals(Credential.CONTROLLER)) {
        drafts.write(fileOf(id), keys.credential(id).format());
      }
    }
  }
}
