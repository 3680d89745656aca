package evenpass.simulator.endtoend.chaos;

import evenpass.common.net.Topics;
import evenpass.common.time.Loop;
import evenpass.controller.ground.GroundForwarder;
import evenpass.controller.ground.GroundLink;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.inbox.StoredNumbers;
import evenpass.controller.inbox.WholeMessage;
import evenpass.simulator.collect.Collector;
import evenpass.simulator.collect.CollectorFolder;
import java.io.IOException;
import java.util.List;

/**
 * The way from the controller's inbox to the collector's: the real forwarder, a broker with faults
 * and the real collector. It has random choices and faults of its own, beside those of the storms.
 */
final class GroundSegment {
  private static final Topics TOPICS = new Topics("0");
  private static final int RECONNECT_MS = 1000;
  private static final int COLLECTOR_DELAY_MS = 5;

  /** Faults strike within this time of a message's arrival in the inbox, and last no longer. */
  private static final int FAULT_MS = 30_000;

  private static final double FAULTS_PER_MESSAGE = 0.01;
  private static final int EARLY_MESSAGES = 40;
  private static final int DELIVERY_MS = 900_000;

  private final World world;
  private final RandomChoices random;
  private final FaultyBroker broker;
  private final int linkDelayMs;
  private final MemoryGroundStore store;
  private final StoredNumbers collected = CollectorFolder.numbers();
  private final MessageChecker checker = new MessageChecker();
  private final Host collectorHost;
  private GroundForwarder forwarder;
  private Loop controller;
  private FaultyBroker.Client satelliteClient;
  private Host.ProgramLoop collectorProgram;
  private FaultyBroker.Client collectorClient;
  private long collectorFullUntilMs;
  private int runs;
  private int stored;

  GroundSegment(World world, long seed) {
    this.world = world;
    random = new RandomChoices(~seed);
    broker = new FaultyBroker(world.time(), random.oneOf(List.of(5, 50, 1000)));
    linkDelayMs = random.oneOf(List.of(5, 50, 300, 1000));
    store = new MemoryGroundStore(() -> world.station().inbox().isFull());
    collectorHost = new Host(world.time(), 0);
  }

  /** Starts the forwarder of a controller, which ends when that controller's loop is killed. */
  void startForwarder(Loop loop) {
    if (satelliteClient != null) {
      satelliteClient.disconnect();
    }
    store.reopen(random.chance(0.2) ? random.between(1, 20) : 0);
    controller = loop;
    forwarder = new GroundForwarder(TOPICS, "run" + runs++, store, store, new Link(loop), loop);
    forwarder.start();
  }

  /** Takes a message that the controller has stored. */
  void take(WholeMessage message) {
    checker.queued(message.queue().terminal(), message.data());
    store.add(message);
    controller.execute(forwarder::advanceSoon);
    // The collector may be started for the first time only after the first messages have gone.
    if (stored++ == 0) {
      world
          .time()
          .after(random.chance(0.7) ? 0 : random.between(0, FAULT_MS), this::startCollector);
    }
    if (random.chance(stored <= EARLY_MESSAGES ? 10 * FAULTS_PER_MESSAGE : FAULTS_PER_MESSAGE)) {
      world.time().after(random.between(0, 1000), this::strike);
    }
  }

  /** Waits for the backlog to end. The collector must then have every message once. */
  void requireAllCollected() {
    world.time().advance(RECONNECT_MS);
    for (int ms = 0; ms < DELIVERY_MS && !isDone(); ms += 1000) {
      world.time().advance(1000);
    }
    checker.requireAllArrived();
    if (!isDone()) {
      throw new Breach(
          Breach.Rule.RECOVERY, "the ground never acknowledged " + forwarder.backlog());
    }
  }

  /** Returns how many messages the broker has acknowledged and then dropped. */
  int dropped() {
    return broker.dropped();
  }

  private boolean isDone() {
    return stored == 0
        || (store.hasCollector() && forwarder.backlog().equals(MessageReader.Backlog.NONE));
  }

  private void strike() {
    int durationMs = random.between(0, random.chance(0.5) ? 3000 : FAULT_MS);
    String fault =
        switch (random.between(0, 5)) {
          case 0 -> {
            broker.restart(durationMs, false);
            yield "the broker is down";
          }
          case 1 -> {
            broker.restart(random.chance(0.5) ? 0 : durationMs, true);
            yield "the broker has lost its sessions";
          }
          case 2 -> {
            broker.limitSize(random.between(512, 50_000), random.chance(0.5), durationMs);
            yield "the broker has a size limit";
          }
          case 3 -> {
            collectorFullUntilMs = world.time().wallMs() + durationMs;
            yield "the collector's disk is full";
          }
          case 4 -> {
            satelliteClient.disconnect();
            yield "the link to the ground breaks";
          }
          default -> {
            stopCollector();
            world.time().after(durationMs, this::startCollector);
            yield "the collector is stopped";
          }
        };
    world.tell(fault + ", for up to " + durationMs + " ms");
  }

  private void stopCollector() {
    if (collectorProgram != null) {
      collectorProgram.kill();
      collectorProgram = null;
      collectorClient.disconnect();
    }
  }

  private void startCollector() {
    if (collectorProgram != null) {
      return;
    }
    collectorProgram = collectorHost.launch();
    Collector collector =
        new Collector(
            TOPICS,
            new CollectorDisk(),
            payload -> {
              throw new Breach(Breach.Rule.EXACTLY_ONCE, "the collector can't read a message");
            },
            (topic, payload, retained) ->
                collectorClient.publishAtMostOnce(topic, payload, retained));
    connect(collector, collectorProgram);
    keepAnnouncing(collector, collectorProgram);
  }

  /** A message that can't be stored is not acknowledged, so the broker delivers it again. */
  private void connect(Collector collector, Loop program) {
    Runnable again = () -> program.after(RECONNECT_MS, () -> connect(collector, program));
    collectorClient =
        broker
        .new Client(
            true,
            COLLECTOR_DELAY_MS,
            (topic, payload) -> {
              try {
                collector.take(topic, payload);
              } catch (IOException e) {
                collectorClient.disconnect();
              }
            },
            again);
    if (collectorClient.connect(Collector.filters(TOPICS))) {
      collector.announce();
    } else {
      again.run();
    }
  }

  private void keepAnnouncing(Collector collector, Loop program) {
    program.after(
        Collector.ANNOUNCE_PERIOD_MS,
        () -> {
          collector.announce();
          keepAnnouncing(collector, program);
        });
  }

  /** It outlasts the collector. */
  private final class CollectorDisk implements Inbox {
    @Override
    public StoredNumbers numbers() {
      return collected;
    }

    @Override
    public void store(List<WholeMessage> messages) throws IOException {
      if (world.time().wallMs() < collectorFullUntilMs) {
        throw new IOException("no space left on device");
      }
      messages.forEach(checker::arrived);
      messages.forEach(collected::add);
    }
  }

  /** What arrives waits for the controller's loop, which may be paused or killed. */
  private final class Link implements GroundLink {
    private final Loop loop;
    private FaultyBroker.Client client;
    private int losses;

    Link(Loop loop) {
      this.loop = loop;
    }

    @Override
    public void open(List<String> topics, Listener listener) {
      Runnable again = () -> loop.after(RECONNECT_MS, () -> open(topics, listener));
      client =
          broker
          .new Client(
              false,
              linkDelayMs,
              (topic, payload) -> loop.execute(() -> listener.onMessage(topic, payload)),
              () ->
                  loop.execute(
                      () -> {
                        losses++;
                        listener.onDisconnected();
                        again.run();
                      }));
      satelliteClient = client;
      if (client.connect(world.sabotage().groundTopics(topics))) {
        listener.onConnected();
      } else {
        listener.onUnreachable();
        again.run();
      }
    }

    @Override
    public void publish(String topic, byte[] payload, Runnable onAcknowledged) {
      client.publish(topic, payload, onLoop(onAcknowledged));
    }

    @Override
    public void subscribe(String topic, Runnable onAnswered) {
      client.subscribe(topic, onLoop(onAnswered));
    }

    @Override
    public void unsubscribe(String topic) {
      client.unsubscribe(topic);
    }

    private Runnable onLoop(Runnable task) {
      int before = losses;
      return () ->
          loop.execute(
              () -> {
                if (losses == before) {
                  task.run();
                }
              });
    }
  }
}
