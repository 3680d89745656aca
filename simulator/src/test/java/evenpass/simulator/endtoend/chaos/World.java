package evenpass.simulator.endtoend.chaos;

import evenpass.common.message.GrantMessage;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.plan.PlannerSettings;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Overpass;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.keys.KeyIssuer;
import evenpass.simulator.transport.SharedBeaconReader;
import evenpass.simulator.transport.VirtualNetwork;
import evenpass.virtualtime.VirtualLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One run: a fleet, a storm of faults, and the calm in which service must come back. */
final class World {
  static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final int STORM_MS = 20_000;
  private static final int MOST_FAULTS = 12;
  private static final int RECOVERY_MS = 10_000;
  private static final int RADIO_RECOVERY_MS = 90_000;
  private static final int CATCHING_UP_MS = 20_000;

  /** A terminal starves if it gets less than this share of the mean in a pass that it sees. */
  private static final double LEAST_SHARE = 0.1;

  /** With few, queues are often empty when an agent starts, and with many they never are. */
  private static final List<Integer> MESSAGES = List.of(30, 200, 1000);

  private static final int SENDING_MS = 120_000;
  private static final int KILLS = 20;
  private static final int DELIVERY_MS = 600_000;
  private static final long FINDING_MS = Duration.ofDays(8).toMillis();

  /** What a run flies, and what it checks beside the safety rules. */
  enum Kind {
    /** One short pass that repeats. Service must come back. */
    RECOVERY,
    /** Three passes of an orbit. Nobody may starve. */
    ORBIT,
    /** The short pass, with terminals that send messages. Each must arrive once. */
    MESSAGES,
    /** The orbit, with terminals that sleep. Some send messages, and the others are always busy. */
    SLEEP
  }

  private final VirtualLoop time = new VirtualLoop(START);
  private final VirtualNetwork network = new VirtualNetwork(time);
  private final List<String> story = new ArrayList<>();
  private final MessageChecker messages = new MessageChecker();
  private final FaultyAir air = new FaultyAir(this);
  private final Kind kind;
  private final RadioChecker radioChecker;
  private final BeaconFormat.Reader beaconReader;
  private final RandomChoices random;
  private final Sabotage sabotage;
  private final Scenario scenario;
  private final TrueVisibility visibility;
  private final Checker checker;
  private final Station station;
  private final GroundSegment ground;
  private final List<Device> devices;
  private Optional<FleetKeys> keys;
  private boolean hadAQueue;
  private long recoveryMs;

  World(long seed, Sabotage sabotage, Kind kind) {
    this(seed, sabotage, kind, false);
  }

  World(long seed, Sabotage sabotage, Kind kind, boolean usesRadioLink) {
    this.kind = kind;
    boolean inOrbit = kind == Kind.ORBIT || kind == Kind.SLEEP;
    this.sabotage = sabotage;
    random = new RandomChoices(seed);
    Scenario drawn = Setup.scenario(random, () -> inOrbit ? LiveOrbit.somePlace(random) : null);
    scenario = usesRadioLink ? Setup.onRadioLink(drawn, random, kind == Kind.SLEEP) : drawn;
    visibility = inOrbit ? new LiveOrbit(scenario) : new RepeatingPass(usesRadioLink);
    keys =
        (hasMessages() || usesRadioLink) && random.chance(0.5)
            ? Optional.empty()
            : Optional.of(
                KeyIssuer.newFleet()
                    .enrolling(scenario.terminals().stream().map(Terminal::id).toList())
                    .keys());
    checker = new Checker(time, scenario);
    radioChecker = new RadioChecker(this);
    beaconReader =
        new SharedBeaconReader(
            BeaconFormat.reader(
                scenario.beam(),
                keys.flatMap(all -> all.credential("t0").beaconKey()).orElse(null)));
    station = new Station(this);
    ground = new GroundSegment(this, seed);
    // Beside those with messages, a terminal may have data of its own without end.
    devices =
        scenario.terminals().stream()
            .map(
                t ->
                    new Device(
                        this, t.id(), hasMessages() && (t.id().equals("t0") || random.chance(0.8))))
            .toList();
    tell(
        devices.size()
            + " terminals, "
            + scenario.run()
            + ", "
            + scenario.timing()
            + (usesRadioLink ? ", " + downlinkBps() + " bit/s down" : "")
            + (keys.isPresent() ? "" : ", no keys"));
  }

  /** Throws a {@link Breach} at the first broken rule, and lets through whatever a core throws. */
  void run() {
    station.start();
    devices.forEach(Device::start);
    if (kind == Kind.SLEEP) {
      deliverWhileSleeping((LiveOrbit) visibility);
    } else if (visibility instanceof LiveOrbit orbit) {
      flyThreePasses(orbit.passes(3));
    } else if (kind == Kind.MESSAGES) {
      deliverMessages();
    } else {
      storm();
      if (usesRadioLink()) {
        checkRadioRecovery();
      } else {
        checkRecovery();
      }
    }
    if (hasMessages()) {
      ground.requireAllCollected();
    }
  }

  /** Tells whether fairness kept a terminal waiting beyond the time for recovery. */
  boolean hadAQueue() {
    return hadAQueue;
  }

  /** Returns what has happened, a line for each event. */
  String story() {
    return String.join("\n", story) + "\n" + stamped("the end");
  }

  Kind kind() {
    return kind;
  }

  VirtualLoop time() {
    return time;
  }

  VirtualNetwork network() {
    return network;
  }

  RandomChoices random() {
    return random;
  }

  Sabotage sabotage() {
    return sabotage;
  }

  TrueVisibility visibility() {
    return visibility;
  }

  Scenario scenario() {
    return scenario;
  }

  Checker checker() {
    return checker;
  }

  RadioChecker radioChecker() {
    return radioChecker;
  }

  boolean usesRadioLink() {
    return scenario.usesRadioLink();
  }

  long downlinkBps() {
    return scenario.consumption().controlRates().downlinkBps();
  }

  BeaconFormat.Reader beaconReader() {
    return beaconReader;
  }

  /** Returns how long the radio link took to serve everyone again, to the second. */
  long recoveryMs() {
    return recoveryMs;
  }

  /** Changes the keys, if there are any. */
  void changeKeys(UnaryOperator<KeyIssuer> change) {
    keys = keys.map(KeyIssuer::new).map(change).map(KeyIssuer::keys);
    keys.ifPresent(station::useKeys);
  }

  /** Half of the runs with messages, and half of those on the radio link, have no keys. */
  Optional<FleetKeys> keys() {
    return keys;
  }

  FaultyAir air() {
    return air;
  }

  MessageChecker messages() {
    return messages;
  }

  Station station() {
    return station;
  }

  GroundSegment ground() {
    return ground;
  }

  List<Device> devices() {
    return devices;
  }

  /** Strikes with some faults, and returns when the last is over. */
  private void storm() {
    int calmMs = 0;
    for (int faults = random.between(1, MOST_FAULTS); faults > 0; faults--) {
      Fault fault = Fault.draw(random, kind, usesRadioLink());
      int atMs = random.between(0, STORM_MS);
      int durationMs =
          Math.min(STORM_MS - atMs, random.between(0, random.chance(0.5) ? 3000 : STORM_MS));
      time.after(
          atMs, () -> tell(fault + " for " + durationMs + " ms " + fault.strike(this, durationMs)));
      calmMs = Math.max(calmMs, atMs + durationMs);
    }
    time.advance(calmMs);
    tell("the faults are over");
  }

  /**
   * Storms strike where passes and gaps meet and while a pass is planned, and one terminal is off
   * for the whole second pass. In the third, nobody may starve.
   */
  private void flyThreePasses(List<Overpass> passes) {
    stormAround(passes.get(0).start());
    stormAround(passes.get(0).end());
    stormAround(passes.get(1).start().minusSeconds(PlannerSettings.DEFAULT.leadS()));
    Device off = random.oneOf(devices);
    off.stop(random.chance(0.5));
    advanceTo(passes.get(1).end());
    off.start();
    tell(off.id() + " was off for the second pass");
    stormAround(passes.get(2).start().minusSeconds(PlannerSettings.DEFAULT.leadS()));
    List<Long> before = devices.stream().map(device -> checker.sentBits(device.id())).toList();
    advanceTo(passes.get(2).end());
    long[] bits =
        IntStream.range(0, devices.size())
            .mapToLong(i -> checker.sentBits(devices.get(i).id()) - before.get(i))
            .toArray();
    LongSummaryStatistics all = Arrays.stream(bits).summaryStatistics();
    if ((double) all.getMin() <= LEAST_SHARE * all.getAverage()) {
      throw new Breach(
          Breach.Rule.NO_STARVING, "the last pass's bits were " + Arrays.toString(bits));
    }
  }

  /**
   * Messages are sent through storms and then through kills, and must have arrived after a calm.
   */
  private void deliverMessages() {
    List<Sensor> sensors = devices.stream().flatMap(device -> device.sensor().stream()).toList();
    for (int left = random.oneOf(MESSAGES); left > 0; left--) {
      time.after(random.between(0, SENDING_MS), random.oneOf(sensors)::send);
    }
    storm();
    storm();
    for (int i = 0; i < KILLS; i++) {
      time.advance(random.between(3000, 8000));
      Fault kill =
          random.oneOf(
              List.of(Fault.AGENT_RESTART, Fault.CONTROLLER_RESTART, Fault.RESTORED_QUEUE));
      tell(kill + " " + kill.strike(this, random.between(0, 1000)));
    }
    advanceTo(START.plusMillis(SENDING_MS));
    for (int ms = 0; ms < DELIVERY_MS && !sensors.stream().allMatch(Sensor::isDone); ms += 1000) {
      time.advance(1000);
    }
    messages.requireAllArrived();
    if (!sensors.stream().allMatch(Sensor::isDone)) {
      throw new Breach(Breach.Rule.RECOVERY, "messages were never acknowledged");
    }
  }

  /**
   * Storms strike as the terminals wake for two passes, and spoil some of their appointments. In
   * the calm, every message must have arrived and every busy terminal must have sent again.
   */
  private void deliverWhileSleeping(LiveOrbit orbit) {
    List<Sensor> sensors = devices.stream().flatMap(device -> device.sensor().stream()).toList();
    for (Overpass pass : orbit.passes(2)) {
      advanceTo(pass.start().minusSeconds(60));
      IntStream.range(0, 20)
          .forEach(i -> time.after(random.between(0, 200_000), random.oneOf(sensors)::send));
      stormAround(pass.start());
      for (int i = 0; i < 3; i++) {
        time.advance(random.between(0, 30_000));
        storm();
      }
    }
    time.advance(200_000);
    long calmSinceMs = time.wallMs();
    BooleanSupplier allServed =
        () ->
            devices.stream()
                .allMatch(
                    device ->
                        device
                            .sensor()
                            .map(Sensor::isDone)
                            .orElse(checker.hasSentSince(device.id(), calmSinceMs)));
    while (time.wallMs() < calmSinceMs + FINDING_MS && !allServed.getAsBoolean()) {
      time.advance(60_000);
    }
    messages.requireAllArrived();
    if (!allServed.getAsBoolean()) {
      throw new Breach(Breach.Rule.RECOVERY, "a sleeper was never served again");
    }
  }

  boolean hasMessages() {
    return kind == Kind.MESSAGES || kind == Kind.SLEEP;
  }

  private void stormAround(Instant moment) {
    advanceTo(moment.minusMillis(random.between(0, STORM_MS)));
    storm();
  }

  private void advanceTo(Instant moment) {
    time.advance(moment.toEpochMilli() - time.wallMs());
  }

  /**
   * Everyone must send within the time for recovery. The one excuse is fairness itself: a terminal
   * that could have been granted in time may wait while others catch up, and must send after them.
   */
  private void checkRecovery() {
    long calmSinceMs = time.wallMs();
    Timing timing = station.timing();
    int lastCallMs = timing.leadMs() + timing.frameSlots() * timing.slotMs();
    time.advance(RECOVERY_MS - lastCallMs);
    List<Device> ahead = devices.stream().filter(this::isAheadOfOthers).toList();
    time.advance(lastCallMs);
    List<Device> waiting = silentSince(calmSinceMs);
    if (!waiting.isEmpty() && ahead.containsAll(waiting)) {
      hadAQueue = true;
      time.advance(CATCHING_UP_MS);
      waiting = silentSince(calmSinceMs);
    }
    if (!waiting.isEmpty()) {
      throw new Breach(
          Breach.Rule.RECOVERY, "not served again: " + waiting.stream().map(Device::id).toList());
    }
  }

  /**
   * Everyone must send in a slot that was granted after the faults, unless its duty cycle may be
   * used up.
   */
  private void checkRadioRecovery() {
    long grantedSinceMs = time.wallMs() + GrantMessage.HORIZON_MS;
    while (!silentSince(grantedSinceMs).isEmpty()) {
      if (recoveryMs >= RADIO_RECOVERY_MS) {
        throw new Breach(Breach.Rule.RECOVERY, "not served again: " + silentSince(grantedSinceMs));
      }
      time.advance(1000);
      recoveryMs += 1000;
    }
  }

  private List<Device> silentSince(long sinceMs) {
    return devices.stream()
        .filter(device -> device.dutyCycle() == 1)
        .filter(device -> !checker.hasSentSince(device.id(), sinceMs))
        .toList();
  }

  private boolean isAheadOfOthers(Device device) {
    List<TerminalContext> contexts = station.contexts();
    double leastBits =
        contexts.stream().mapToDouble(t -> t.account().creditBits()).min().orElseThrow();
    return device.isReady()
        && contexts.stream()
            .anyMatch(
                t ->
                    t.id().equals(device.id())
                        && t.isReadyWithData()
                        && t.account().creditBits() > leastBits);
  }

  void tell(String event) {
    story.add(stamped(event));
  }

  private String stamped(String event) {
    return "%6d ms  %s".formatted(time.wallMs() - START.toEpochMilli(), event);
  }
}
