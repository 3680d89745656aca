package evenpass.simulator.endtoend.flight;

import evenpass.agent.link.ControllerLink;
import java.io.IOException;
import java.util.List;

/** An agent's link to every controller at once, as through a broker. */
record SharedLink(List<ControllerLink> links) implements ControllerLink {
  @Override
  public void open(Listener listener) throws IOException {
    for (ControllerLink link : links) {
      link.open(listener);
    }
  }

  @Override
  public void send(byte[] status) {
    links.forEach(link -> link.send(status));
  }

  @Override
  public void close() {
    links.forEach(ControllerLink::close);
  }
}
