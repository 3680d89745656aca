package evenpass.controller.link.mqtt;

import evenpass.common.error.WarningLog;
import evenpass.common.message.Codec;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Encoding;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.net.Topics;
import evenpass.common.time.RealLoop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.WireCodec;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.RateLimiter;
import evenpass.controller.link.keys.KeyRing;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a beam through a broker, or stands by while another controller does. */
public final class MqttFleetLink implements FleetLink {
  private static final Logger LOG = LoggerFactory.getLogger(MqttFleetLink.class);
  private static final int FIRST_CLAIM_WAIT_S = 5;

  private final String id;
  private final Lease lease;
  private final Topics topics;
  private final Encoding encoding;
  private final @Nullable KeyRing ring;
  private final BestEffortClient client;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final WarningLog rosterWarnings = WarningLog.forRoster(LOG::warn);
  private final RealLoop loop =
      new RealLoop("evenpass-claims", fault -> warnings.warnWithTrace("a claim failed", fault));
  private final CountDownLatch firstClaim = new CountDownLatch(1);

  /**
   * Makes a link, which uses TLS and logs in if there are keys. The satellite is its catalogue
   * number in a constellation, or else 0.
   */
  public MqttFleetLink(
      URI broker, String beam, int satellite, Encoding encoding, @Nullable KeyRing ring) {
    String clientId = Topics.newClientId();
    id = Lease.claimant(clientId, satellite);
    lease = new Lease(id);
    this.encoding = encoding;
    this.ring = ring;
    topics = new Topics(beam);
    client =
        new BestEffortClient(broker, clientId, ring, topics.allTerminals(), topics.allClaims());
  }

  /** Returns once it is known who serves the beam, which takes about a second. */
  @Override
  public void open(StatusHandler handler) throws IOException {
    client.open(new FleetSubscription(handler));
    loop.execute(this::claim);
    try {
      if (!firstClaim.await(FIRST_CLAIM_WAIT_S, TimeUnit.SECONDS)) {
        LOG.warn(
            "granting nothing until {} passes claims on; let the controller read and write {}",
            client,
            topics.allClaims());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void publish(ExtendedGrants grants) {
    String topic = topics.grants(grants.message().terminal());
    client.sendIf(this::serves, topic, WireCodec.encode(grants, encoding));
  }

  @Override
  public void publish(ControllerStatus status) {
    client.sendIf(this::serves, topics.status(), Codec.encode(status, encoding));
  }

  @Override
  public @Nullable KeyRing keys() {
    return ring;
  }

  @Override
  public void close() {
    loop.close();
    client.close();
  }

  @Override
  public String toString() {
    return client.toString();
  }

  private boolean serves() {
    return lease.isHeld(loop.steadyMs());
  }

  /** A claim holds the time of its making, so one that comes back late counts for less. */
  private void claim() {
    loop.after(Lease.CLAIM_PERIOD_MS, this::claim);
    lease.tick(loop.steadyMs());
    byte[] madeMs = ByteBuffer.allocate(Long.BYTES).putLong(loop.steadyMs()).array();
    client.sendIf(() -> lease.claims(loop.steadyMs()), topics.claim(id), madeMs);
  }

  private final class FleetSubscription implements BestEffortClient.Subscriber {
    private final StatusHandler handler;
    private final RateLimiter limiter = new RateLimiter(System::nanoTime);
    private final Set<String> admitted = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean standingBy = new AtomicBoolean();

    FleetSubscription(StatusHandler handler) {
      this.handler = handler;
    }

    @Override
    public void onSubscribed() {
      lease.connected(loop.steadyMs());
    }

    @Override
    public void onMessage(String topic, byte[] payload) {
      String sender = Topics.idIn(topic).orElse(null);
      if (sender == null) {
        return;
      }
      if (topic.equals(topics.claim(sender))) {
        takeClaim(sender, payload);
      } else if (!lease.hasRival(loop.steadyMs())) {
        takeStatus(sender, payload);
      }
    }

    private void takeClaim(String claimant, byte[] payload) {
      if (!lease.competesWith(claimant)) {
        return;
      }
      if (!claimant.equals(id)) {
        lease.heardRival(claimant, loop.steadyMs());
        standBy();
      } else if (payload.length == Long.BYTES) {
        lease.heardOwn(ByteBuffer.wrap(payload).getLong(), loop.steadyMs());
        if (serves() && standingBy.getAndSet(false)) {
          LOG.info("serving beam {}, since the other controller is silent", topics.beam());
        }
      }
      firstClaim.countDown();
    }

    /**
     * Dismisses every terminal, or the ledger would credit them with grants that are never sent.
     */
    private void standBy() {
      admitted.forEach(handler::dismiss);
      admitted.clear();
      if (!standingBy.getAndSet(true)) {
        LOG.warn("standing by, because another controller claims beam {}", topics.beam());
      }
    }

    private void takeStatus(String terminal, byte[] payload) {
      boolean known = handler.knows(terminal);
      WarningLog log = known ? rosterWarnings : warnings;
      // Strangers share one quota, or each new name would bring a new one.
      if (!limiter.admits(known ? terminal : "")) {
        log.warnAbout(terminal, "dropped a status from a terminal that sends too many", "");
        return;
      }
      if (known) {
        admitted.add(terminal);
      }
      try {
        handler
            .take(terminal, WireCodec.decodeTerminalStatus(payload))
            .reply()
            .map(reply -> WireCodec.encode(reply, encoding))
            .ifPresent(reply -> client.sendIf(() -> true, topics.replies(terminal), reply));
      } catch (MalformedMessageException e) {
        log.warnAbout(terminal, "dropped a malformed status", String.valueOf(e.getMessage()));
      }
    }
  }
}
