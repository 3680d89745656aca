package evenpass.simulator.endtoend.links;

import evenpass.common.net.Topics;
import evenpass.simulator.endtoend.Mosquitto;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** An MQTT client that does only what a test tells it to. */
final class BareMqtt implements AutoCloseable {
  static final Topics TOPICS = new Topics(AcceptingHandler.BEAM);

  private final MqttClient client;

  BareMqtt(Mosquitto broker) throws MqttException {
    client = new MqttClient(broker.url(), Topics.newClientId(), new MemoryPersistence());
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMaxInflight(0xffff);
    client.connect(options);
  }

  void publish(String topic, byte[] payload) throws MqttException {
    client.publish(topic, payload, 0, false);
  }

  /** Returns once the broker has stored the message. */
  void retain(String topic, byte[] payload) throws MqttException {
    client.publish(topic, payload, 1, true);
  }

  void subscribe(String topic, Runnable onMessage) throws MqttException {
    client.subscribe(topic, 0, (name, message) -> onMessage.run());
  }

  @Override
  public void close() throws MqttException {
    try (client) {
      client.disconnect(0);
    }
  }
}
