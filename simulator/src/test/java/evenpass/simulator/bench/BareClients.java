package evenpass.simulator.bench;

import java.io.IOException;

/** Clients that a library reaches with none of Evenpass's code. Each only says when bytes come. */
interface BareClients extends AutoCloseable {
  void publish(int client, byte[] payload) throws Exception;

  @Override
  void close() throws IOException;
}
