package evenpass.simulator.bench;

import evenpass.common.broker.NoDelaySocketFactory;
import evenpass.common.net.Topics;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A subscriber on a connection of its own for each topic. As with ours, Nagle's delay is off. */
final class BarePaho implements BareClients {
  private static final Topics TOPICS = new Topics("bare");

  private final List<MqttAsyncClient> connected = new ArrayList<>();
  private final List<String> topics = new ArrayList<>();
  private final MqttAsyncClient publisher;

  BarePaho(String broker, int clients, Runnable onArrival) throws MqttException {
    List<IMqttToken> connecting = new ArrayList<>();
    for (int i = 0; i <= clients; i++) {
      connecting.add(connect(broker));
    }
    for (IMqttToken token : connecting) {
      token.waitForCompletion();
    }
    publisher = connected.get(clients);
    for (int i = 0; i < clients; i++) {
      topics.add(TOPICS.grants("t" + i));
      connected
          .get(i)
          .subscribe(topics.get(i), 0, (topic, message) -> onArrival.run())
          .waitForCompletion();
    }
  }

  @Override
  public void publish(int client, byte[] payload) throws MqttException {
    publisher.publish(topics.get(client), payload, 0, false);
  }

  @Override
  public void close() throws IOException {
    for (MqttAsyncClient client : connected) {
      try (client) {
        client.disconnect(0).waitForCompletion();
      } catch (MqttException e) {
        throw new IOException(e);
      }
    }
  }

  private IMqttToken connect(String broker) throws MqttException {
    MqttAsyncClient client =
        new MqttAsyncClient(broker, Topics.newClientId(), new MemoryPersistence());
    MqttConnectOptions options = new MqttConnectOptions();
    options.setSocketFactory(new NoDelaySocketFactory(Socket::new));
    options.setMaxInflight(0xffff);
    connected.add(client);
    return client.connect(options);
  }
}
