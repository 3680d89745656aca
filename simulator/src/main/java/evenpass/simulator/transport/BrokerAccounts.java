package evenpass.simulator.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.keys.Credential;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.simulator.keys.Permit;
import io.moquette.broker.security.IAuthenticator;
import io.moquette.broker.security.IAuthorizatorPolicy;
import io.moquette.broker.subscriptions.Topic;
import java.security.MessageDigest;
import java.util.Map;
import java.util.stream.Collectors;

/** Has Moquette enforce the same accounts and permits that Mosquitto reads from its files. */
final class BrokerAccounts implements IAuthenticator, IAuthorizatorPolicy {
  private final Map<String, Credential> credentials;

  BrokerAccounts(FleetKeys keys) {
    credentials =
        keys.holders().stream()
            .map(keys::credential)
            .collect(Collectors.toMap(Credential::account, credential -> credential));
  }

  @Override
  public boolean checkValid(String client, String account, byte[] password) {
    Credential credential = credentials.get(account);
    return credential != null
        && MessageDigest.isEqual(credential.password().getBytes(UTF_8), password);
  }

  @Override
  public boolean canRead(Topic topic, String account, String client) {
    return allows(account, Permit.Action.READ, topic);
  }

  @Override
  public boolean canWrite(Topic topic, String account, String client) {
    return allows(account, Permit.Action.WRITE, topic);
  }

  private boolean allows(String account, Permit.Action action, Topic topic) {
    Credential credential = credentials.get(account);
    return credential != null
        && Permit.of(credential.id()).stream()
            .anyMatch(
                permit -> permit.action() == action && topic.match(new Topic(permit.filter())));
  }
}
