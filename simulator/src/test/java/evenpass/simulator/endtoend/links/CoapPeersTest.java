package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.agent.link.coap.CoapClientLink;
import evenpass.agent.link.coap.CoapThreads;
import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.common.message.Reply;
import evenpass.common.net.PacketCounter;
import evenpass.common.wire.ExtendedGrants;
import evenpass.controller.link.coap.CoapServerLink;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.Message;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.elements.util.ClockUtil;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** CoAP's own ways to go wrong. One test moves Californium's clock, of which there is only one. */
@Isolated
@Tag("slow")
class CoapPeersTest {
  private static final String ID = "a";
  private static final int MORE_THAN_THERE_ARE_IDS = 0x10000 + 64;
  private static final int BATCH = 32;

  private final CoapThreads threads = new CoapThreads();
  private final CoapServerLink server = new CoapServerLink(URI.create("coap://127.0.0.1:0"), null);

  @BeforeEach
  void open() throws IOException {
    server.open(new AcceptingHandler());
  }

  @AfterEach
  void close() {
    server.close();
    threads.close();
    ClockUtil.setRealtimeHandler(System::nanoTime);
  }

  @Test
  void observersThatVanishMakeWayAndTheAgentGetsItsPlaceBack() throws Exception {
    try (Probe agent = agentOf(server.url())) {
      agent.join(server, ID);
      for (int i = 0; i < 10; i++) {
        try (BareCoap vanishing = new BareCoap()) {
          observe(vanishing);
        }
      }
      agent.join(server, ID);
      assertGrantsArrive(agent, 1, 1);
    }
  }

  @Test
  void anObserverThatNeverAcknowledgesHoldsUpOnlyItself() throws Exception {
    try (Probe agent = agentOf(server.url());
        BareCoap mute = new BareCoap()) {
      agent.join(server, ID);
      observe(mute);
      ClockUtil.setRealtimeHandler(() -> System.nanoTime() + TimeUnit.HOURS.toNanos(25));
      for (int slot = 1; slot <= 10; slot++) {
        assertGrantsArrive(agent, slot, 1);
      }
      assertThat(mute.receive().getType()).isEqualTo(CoAP.Type.CON);
    }
  }

  @Test
  void grantsGoOnArrivingWhenMessageIdsWrap() throws Exception {
    try (Probe agent = agentOf(server.url())) {
      agent.join(server, ID);
      for (int slot = 1; slot <= MORE_THAN_THERE_ARE_IDS; slot += BATCH) {
        // No terminal gets more than a frame a millisecond, and an id is in use for some seconds.
        long elapsedNanos = TimeUnit.MILLISECONDS.toNanos(slot);
        ClockUtil.setRealtimeHandler(() -> System.nanoTime() + elapsedNanos);
        assertGrantsArrive(agent, slot, BATCH);
      }
    }
  }

  /** The controller's quota would stretch this to eleven minutes, so a bare peer stands in. */
  @Test
  void statusesGoOnBeingSentAndAnsweredWhenMessageIdsWrap() throws Exception {
    try (BareCoap controller = new BareCoap();
        Probe agent = agentOf(controller.url())) {
      Message status = null;
      for (int i = 0; i < MORE_THAN_THERE_ARE_IDS; i++) {
        agent.send(Probe.HELLO);
        status = controller.receive();
      }
      Reply reply = new Reply(AcceptingHandler.BEAM, Probe.SESSION, 0, 0, Reply.Verdict.ACCEPTED);
      Response response = new Response(CoAP.ResponseCode.CHANGED);
      response.getOptions().setContentFormat(MediaTypeRegistry.APPLICATION_CBOR);
      controller.answer(
          response.setToken(status.getToken()).setPayload(Codec.encode(reply, Encoding.CBOR)));
      assertThat(agent.nextReply()).isEqualTo(reply);
    }
  }

  @Test
  void takesRepliesThatRetriesHaveOvertakenAndObservesOnlyOnce() throws Exception {
    try (BareCoap controller = new BareCoap();
        Probe agent = agentOf(controller.url())) {
      agent.send(Probe.HELLO);
      agent.send(Probe.HELLO);
      for (Message status : List.of(controller.receive(), controller.receive())) {
        Reply reply = new Reply("0", Probe.SESSION, status.getMID(), 0, Reply.Verdict.ACCEPTED);
        Response response = new Response(CoAP.ResponseCode.CREATED);
        response.getOptions().setContentFormat(MediaTypeRegistry.APPLICATION_CBOR);
        controller.answer(
            response.setToken(status.getToken()).setPayload(Codec.encode(reply, Encoding.CBOR)));
        assertThat(agent.nextReply()).isEqualTo(reply);
      }
      assertThat(controller.receive().getOptions().hasObserve()).isTrue();
      agent.send(Probe.HELLO);
      assertThat(controller.receive().getPayload()).isEqualTo(Probe.HELLO);
    }
  }

  @Test
  void observeNumbersGoOnRisingWhenTheControllerRestarts() throws Exception {
    try (BareCoap observer = new BareCoap()) {
      observe(observer);
      int before = 0;
      for (int slot = 1; slot <= 10; slot++) {
        server.publish(AcceptingHandler.grant(ID, slot));
        before = observer.receive().getOptions().getObserve();
      }
      server.close();
      try (CoapServerLink restarted = new CoapServerLink(URI.create("coap://127.0.0.1:0"), null)) {
        restarted.open(new AcceptingHandler());
        observer.observe(restarted.url().getPort(), ID);
        int after = observer.receive().getOptions().getObserve();
        assertThat(Math.floorMod(after - before, 1 << 24)).isBetween(1, (1 << 23) - 1);
      }
    }
  }

  @Test
  void noResponseMayBeCachedAndTooManyRequestsMeansOneSecond() throws Exception {
    int port = server.url().getPort();
    try (BareCoap peer = new BareCoap()) {
      peer.put(port, ID, Probe.HELLO);
      assertResponse(peer, CoAP.ResponseCode.CREATED, 0);
      peer.put(port, ID, new byte[1]);
      assertResponse(peer, CoAP.ResponseCode.BAD_REQUEST, 0);
      peer.put(port, AcceptingHandler.HASTY, Probe.HELLO);
      assertResponse(peer, CoAP.ResponseCode.TOO_MANY_REQUESTS, 1);
      peer.observe(port, AcceptingHandler.STRANGER);
      assertResponse(peer, CoAP.ResponseCode.NOT_FOUND, 0);
      peer.observe(port, ID);
      assertResponse(peer, CoAP.ResponseCode.CONTENT, 0);
      server.publish(AcceptingHandler.grant(ID, 1));
      assertResponse(peer, CoAP.ResponseCode.CONTENT, 0);
    }
  }

  @Test
  void aSecondControllerCannotTakeThePort() {
    try (CoapServerLink second = new CoapServerLink(server.url(), null)) {
      assertThatThrownBy(() -> second.open(new AcceptingHandler()))
          .hasMessageContaining("already in use");
    }
  }

  private static void assertResponse(BareCoap peer, CoAP.ResponseCode code, long maxAgeS)
      throws IOException {
    Response response = (Response) peer.receive();
    assertThat(response.getCode()).isEqualTo(code);
    assertThat(response.getOptions().getMaxAge()).isEqualTo(maxAgeS);
  }

  private Probe agentOf(URI controller) throws IOException {
    return new Probe(new CoapClientLink(controller, ID, null, threads, PacketCounter.NONE));
  }

  private void observe(BareCoap observer) throws IOException {
    observer.observe(server.url().getPort(), ID);
    assertThat(observer.receive().getOptions().hasObserve()).isTrue();
  }

  private void assertGrantsArrive(Probe agent, long firstSlot, int count) throws Exception {
    List<ExtendedGrants> sent =
        LongStream.range(firstSlot, firstSlot + count)
            .mapToObj(slot -> AcceptingHandler.grant(ID, slot))
            .toList();
    sent.forEach(server::publish);
    for (ExtendedGrants message : sent) {
      assertThat(agent.nextGrants()).isEqualTo(message);
    }
  }
}
