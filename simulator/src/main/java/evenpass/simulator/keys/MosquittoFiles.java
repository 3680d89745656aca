package evenpass.simulator.keys;

import evenpass.common.burst.BurstFormat;
import evenpass.common.keys.Credential;
import evenpass.controller.link.keys.FleetKeys;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** The folder that Mosquitto runs in. Its paths are relative, so it can be copied anywhere. */
record MosquittoFiles(Path folder) {
  private static final String HEADER = "# Written by 'evenpass keys', format 1.\n";

  private static final String ACL_HEADER = "# Written by 'evenpass keys', format 5.\n";

  /**
   * A random password of 128 bits needs no stretching. On a reload Mosquitto hashes the password of
   * every connected client again, and passes no message meanwhile.
   */
  private static final int ITERATIONS = 1;

  /** The longest message fits in Base64. */
  private static final int MAX_PACKET_BYTES = 2 * BurstFormat.MAX_MESSAGE_BYTES;

  private static final int SALT_BYTES = 12;
  private static final int HASH_BITS = 512;

  boolean isSetUp() {
    return !PrivateFiles.isMissing(folder.resolve("mosquitto.conf"));
  }

  void writeCertificate(KeyAndCertificate broker, KeyDrafts drafts) throws IOException {
    drafts.write(folder.resolve("broker.pem"), broker.pem());
  }

  void writeConfiguration(BrokerAddress listener, KeyDrafts drafts) throws IOException {
    drafts.write(
        folder.resolve("mosquitto.conf"),
        HEADER
            + """
            # Start Mosquitto in this folder. Only --host writes this file again.
            listener %s%s
            certfile broker.pem
            keyfile broker.pem
            tls_version tlsv1.2
            allow_anonymous false
            password_file passwords
            acl_file acl
            set_tcp_nodelay true
            max_packet_size %s
            # Messages wait here for a reader on the ground that has a lasting session.
            max_queued_messages 1000000
            persistence true
            autosave_interval 60
            # Only their owner can read these files. Started by root, Mosquitto becomes this user.
            user %s
            """
                .formatted(
                    listener.port(),
                    listener.names().loopbackAddress().map(address -> " " + address).orElse(""),
                    MAX_PACKET_BYTES,
                    Files.getOwner(folder).getName()));
  }

  /**
   * Raises the limit that earlier releases wrote, which long messages exceed, and keeps the user's
   * edits.
   */
  void updateConfiguration(KeyDrafts drafts) throws IOException {
    Path file = folder.resolve("mosquitto.conf");
    // The user's lines may be in any encoding, and only UTF-8 can be written back.
    String old;
    try {
      old = Files.readString(file);
    } catch (CharacterCodingException e) {
      return;
    }
    String updated =
        old.replaceFirst("(?m)^max_packet_size 32768$", "max_packet_size " + MAX_PACKET_BYTES);
    if (!updated.equals(old)) {
      drafts.write(file, updated);
    }
  }

  void writeAccounts(FleetKeys keys, KeyDrafts drafts) throws IOException {
    SecureRandom random = new SecureRandom();
    StringBuilder passwords = new StringBuilder(HEADER);
    for (String id : keys.holders()) {
      Credential credential = keys.credential(id);
      passwords.append(credential.account() + ":" + hash(credential.password(), random) + "\n");
    }
    drafts.write(folder.resolve("acl"), acl());
    drafts.write(folder.resolve("passwords"), passwords.toString());
  }

  /**
   * The terminals share patterns, since Mosquitto 2.0 takes quadratic time to load a block for each
   * user. It puts the account in place of %u and doesn't expand the result again, so the % of an
   * encoded id is safe. Patterns hold for every account, so the roles are denied what they add.
   */
  private static String acl() {
    StringBuilder acl = new StringBuilder(ACL_HEADER);
    Permit.ofTerminal("%u").forEach(permit -> acl.append(rule("pattern", permit)));
    for (String role : List.of(Credential.CONTROLLER, Credential.OPERATOR)) {
      acl.append("\nuser " + role + "\n");
      Permit.ofTerminal(role).forEach(permit -> acl.append("topic deny " + permit.filter() + "\n"));
      Permit.of(role).forEach(permit -> acl.append(rule("topic", permit)));
    }
    return acl.toString();
  }

  private static String rule(String kind, Permit permit) {
    String action = permit.action().name().toLowerCase(Locale.ROOT);
    return kind + " " + action + " " + permit.filter() + "\n";
  }

  private static String hash(String password, SecureRandom random) {
    byte[] salt = new byte[SALT_BYTES];
    random.nextBytes(salt);
    try {
      byte[] hash =
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
              .generateSecret(new PBEKeySpec(password.toCharArray(), salt, ITERATIONS, HASH_BITS))
              .getEncoded();
      Base64.Encoder base64 = Base64.getEncoder();
      return "$7$%s$%s$%s"
          .formatted(ITERATIONS, base64.encodeToString(salt), base64.encodeToString(hash));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK lacks PBKDF2", e);
    }
  }
}
