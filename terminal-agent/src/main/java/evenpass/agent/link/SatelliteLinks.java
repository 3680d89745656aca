package evenpass.agent.link;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.net.PacketOverhead;
import evenpass.common.wire.WireCodec;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The links to the controllers of a constellation, each at an address of its own. A status goes to
 * the satellite that it is for. If that one's link is not known, it goes to all that it could be,
 * and the reply tells which it is.
 */
public final class SatelliteLinks implements ControllerLink {
  private final List<ControllerLink> links;

  /** The link of each satellite, by catalogue number. */
  private final Map<Integer, ControllerLink> known;

  /** The links that may have a socket open. Only the agent's loop uses it, once they are open. */
  private final Set<ControllerLink> inUse = new LinkedHashSet<>();

  private volatile int wanted;

  /** While any satellite will do, the link that answered first. */
  private volatile @Nullable ControllerLink answered;

  /** Takes over the links. The map has those whose satellite is known from the start. */
  public SatelliteLinks(List<ControllerLink> links, Map<Integer, ControllerLink> known) {
    this.links = List.copyOf(links);
    this.known = new ConcurrentHashMap<>(known);
  }

  @Override
  public void open(Listener listener) throws IOException {
    for (ControllerLink link : links) {
      Consumer<byte[]> onReply =
          reply -> {
            identify(link, reply);
            listener.onReply().accept(reply);
          };
      link.open(new Listener(listener.onGrants(), onReply, listener.onConnected()));
      link.pause();
    }
  }

  @Override
  public void address(int satellite) {
    wanted = satellite;
    answered = null;
  }

  @Override
  public void send(byte[] status) {
    List<ControllerLink> targets = targets();
    pauseAllBut(targets);
    inUse.addAll(targets);
    targets.forEach(link -> link.send(status));
  }

  @Override
  public void keepAlive() {
    inUse.forEach(ControllerLink::keepAlive);
  }

  @Override
  public PacketOverhead overhead() {
    return targets().stream().findFirst().orElse(links.get(0)).overhead();
  }

  @Override
  public void pause() {
    pauseAllBut(List.of());
  }

  @Override
  public int connectMs() {
    return links.stream().mapToInt(ControllerLink::connectMs).max().orElse(0);
  }

  @Override
  public void close() {
    links.forEach(ControllerLink::close);
  }

  @Override
  public String toString() {
    return targets().stream().map(Object::toString).collect(Collectors.joining(" or "));
  }

  private List<ControllerLink> targets() {
    ControllerLink chosen = wanted == 0 ? answered : known.get(wanted);
    if (chosen != null) {
      return List.of(chosen);
    }
    return wanted == 0 ? links : links.stream().filter(link -> !known.containsValue(link)).toList();
  }

  private void pauseAllBut(List<ControllerLink> kept) {
    inUse.stream().filter(link -> !kept.contains(link)).forEach(ControllerLink::pause);
    inUse.retainAll(kept);
  }

  private synchronized void identify(ControllerLink link, byte[] reply) {
    try {
      int satellite = WireCodec.decodeReply(reply).satellite();
      if (satellite != 0 && !link.equals(known.put(satellite, link))) {
        // A link leads to one satellite, so any other number for it is out of date.
        known.keySet().removeIf(other -> other != satellite && link.equals(known.get(other)));
      }
      answered = Objects.requireNonNullElse(answered, link);
    } catch (MalformedMessageException e) {
      // The session drops it, and says so.
    }
  }
}
