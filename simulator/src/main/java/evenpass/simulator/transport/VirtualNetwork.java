package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.common.message.Encoding;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.Reply;
import evenpass.common.net.PacketCounter;
import evenpass.common.net.PacketOverhead;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.WireCodec;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries encoded messages on one loop, in no time. It counts what plain CoAP would take. */
public final class VirtualNetwork implements Network, FleetLink {
  private final Loop loop;

  /** As on a broker, every agent with an id hears what is sent to that id. */
  private final Map<String, List<ControllerLink.Listener>> agents = new HashMap<>();

  private final Map<String, PacketCounter> counters = new HashMap<>();

  private @Nullable StatusHandler handler;

  public VirtualNetwork(Loop loop) {
    this.loop = loop;
  }

  @Override
  public List<FleetLink> controllerLinks() {
    return List.of(this);
  }

  @Override
  public void open(StatusHandler opened) {
    handler = opened;
  }

  @Override
  public void publish(ExtendedGrants grants) {
    byte[] bytes = WireCodec.encode(grants, Encoding.CBOR);
    String terminal = grants.message().terminal();
    counters
        .getOrDefault(terminal, PacketCounter.NONE)
        .received(PacketOverhead.coap(terminal).grantsBytes() + bytes.length);
    deliver(terminal, agent -> agent.onGrants().accept(bytes));
  }

  @Override
  public void close() {
    handler = null;
  }

  @Override
  public ControllerLink agentLink(String terminal, PacketCounter counter) {
    counters.put(terminal, counter);
    return new AgentLink(terminal, counter);
  }

  @Override
  public Optional<FleetKeys> fleetKeys() {
    return Optional.empty();
  }

  private final class AgentLink implements ControllerLink {
    private final String terminal;
    private final PacketCounter counter;
    private final PacketOverhead overhead;
    private final List<Listener> sharing;
    private @Nullable Listener own;

    /** Over CoAP, each new socket asks to observe the grants once a status has been accepted. */
    private boolean isObserving;

    AgentLink(String terminal, PacketCounter counter) {
      this.terminal = terminal;
      this.counter = counter;
      overhead = PacketOverhead.coap(terminal);
      sharing = agents.computeIfAbsent(terminal, id -> new ArrayList<>());
    }

    @Override
    public void open(Listener listener) {
      own = listener;
      isObserving = false;
      sharing.add(listener);
    }

    @Override
    public void send(byte[] status) {
      counter.sent(overhead.statusBytes() + status.length);
      loop.execute(() -> answer(status));
    }

    @Override
    public void keepAlive() {
      counter.sent(PacketOverhead.EMPTY_COAP_BYTES);
    }

    @Override
    public PacketOverhead overhead() {
      return overhead;
    }

    /** The last status is answered first, as it is over a real link. */
    @Override
    public void pause() {
      loop.execute(() -> isObserving = false);
    }

    @Override
    public void close() {
      sharing.remove(own);
    }

    @Override
    public String toString() {
      return "the virtual link";
    }

    private void answer(byte[] status) {
      StatusHandler controller = handler;
      if (controller == null) {
        return;
      }
      try {
        controller
            .take(terminal, WireCodec.decodeTerminalStatus(status))
            .reply()
            .ifPresent(reply -> reply(controller, reply));
      } catch (MalformedMessageException e) {
        throw new IllegalStateException("an agent sent what the controller can't read", e);
      }
    }

    private void reply(StatusHandler controller, ExtendedReply reply) {
      byte[] bytes = WireCodec.encode(reply, Encoding.CBOR);
      counter.received(overhead.replyBytes() + bytes.length);
      if (!isObserving && reply.reply().verdict() == Reply.Verdict.ACCEPTED) {
        isObserving = true;
        ExtendedGrants none = new ExtendedGrants(controller.noGrants(terminal));
        counter.sent(PacketOverhead.observeRequestBytes(terminal));
        counter.received(overhead.grantsBytes() + WireCodec.encode(none, Encoding.CBOR).length);
      }
      deliver(terminal, agent -> agent.onReply().accept(bytes));
    }
  }

  private void deliver(String terminal, Consumer<ControllerLink.Listener> action) {
    loop.execute(() -> agents.getOrDefault(terminal, List.of()).forEach(action));
  }
}
