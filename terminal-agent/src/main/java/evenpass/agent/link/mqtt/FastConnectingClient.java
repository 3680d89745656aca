package evenpass.agent.link.mqtt;

import evenpass.common.time.Daemons;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/**
 * Paho's client, with 300 ms less in each connection.
 *
 * <p>Once the socket is open, Paho starts three threads in turn, and looks every 100 ms whether
 * each runs yet. It does that on a thread made for the one attempt, and an interrupt only makes it
 * look again. So this client interrupts that thread whenever it sleeps.
 */
final class FastConnectingClient extends MqttAsyncClient {
  private static final int CHECK_MS = 2;

  /** After this many checks, the machine is too busy for the sleeps to matter. */
  private static final int MAX_CHECKS = 150;

  FastConnectingClient(String url, String clientId) throws MqttException {
    super(url, clientId, new MemoryPersistence());
  }

  @Override
  protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions options)
      throws MqttException {
    return Arrays.stream(super.createNetworkModules(address, options))
        .map(InterruptingModule::new)
        .toArray(NetworkModule[]::new);
  }

  private static final class InterruptingModule implements NetworkModule {
    private final NetworkModule network;
    private volatile boolean stopped;

    InterruptingModule(NetworkModule network) {
      this.network = network;
    }

    @Override
    public void start() throws IOException, MqttException {
      network.start();
      Thread connecting = Thread.currentThread();
      Daemons.start("evenpass-mqtt-connect", () -> interruptSleeps(connecting));
    }

    private void interruptSleeps(Thread connecting) {
      try {
        for (int i = 0; i < MAX_CHECKS && connecting.isAlive() && !stopped; i++) {
          if (connecting.getState() == Thread.State.TIMED_WAITING) {
            connecting.interrupt();
          }
          connecting.join(CHECK_MS);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public void stop() throws IOException {
      stopped = true;
      network.stop();
    }

    @Override
    public InputStream getInputStream() throws IOException {
      return network.getInputStream();
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
      return network.getOutputStream();
    }

    @Override
    public String getServerURI() {
      return network.getServerURI();
    }
  }
}
