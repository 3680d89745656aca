package evenpass.simulator.endtoend.chaos;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.radio.RadioLinkSettings;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.session.IpSignalling;
import evenpass.agent.session.RadioSignalling;
import evenpass.agent.session.Signalling;
import evenpass.agent.sleep.SleepSettings;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import evenpass.common.geometry.Place;
import evenpass.common.keys.Credential;
import evenpass.common.message.Codec;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.PacketCounter;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.SleepState;
import evenpass.common.wire.WireCodec;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.DefaultSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A terminal: a real agent on a host of its own, behind a link and a radio that can both fail. */
final class Device {
  private final World world;
  private final AgentSettings settings;
  private final Host host;
  private final FaultyPath up;
  private final FaultyPath down;
  private final FallibleRadio radio;
  private final Licence licence;

  /** Null if the radio has the data, and always more of it. */
  private final Sensor sensor;

  private Host.ProgramLoop program;
  private AgentCore agent;
  private ControllerLink link;
  private byte[] lastStatus;
  private Credential key;
  private Airtime airtime = Airtime.NONE;

  /** What is on its disk. Null if it never sleeps. */
  private SleepState appointments;

  Device(World world, String id, boolean sendsMessages) {
    this.world = world;
    RandomChoices random = world.random();
    Double limitDbm =
        random.chance(0.3) ? Double.valueOf(random.between(34_000, 42_000) / 1e3) : null;
    settings = DefaultSettings.agent(id, world.scenario().beam(), limitDbm);
    boolean hasOneRadio = world.usesRadioLink();
    // A sleeper's first appointments are by the true time.
    host =
        hasOneRadio && (world.kind() != World.Kind.SLEEP || random.chance(0.3))
            ? Host.unset(world.time(), random)
            : new Host(world.time(), random.between(-Checker.BIAS_MS, Checker.BIAS_MS));
    int delayMs = hasOneRadio ? 0 : random.oneOf(List.of(0, 3, 30));
    up = new FaultyPath(world.time(), random, delayMs);
    down = new FaultyPath(world.time(), random, delayMs);
    radio =
        hasOneRadio
            ? new FallibleTransceiver(world, this, settings)
            : new FallibleRadio(world, host, settings);
    // The controller is not told of a licence, so the agent alone has to keep it.
    boolean hasDutyCycle = world.kind() == World.Kind.RECOVERY && !id.equals("t0");
    licence =
        hasOneRadio && random.chance(0.3)
            ? new Licence(hasDutyCycle ? 0.0005 : 1, 38.5)
            : Licence.UNLIMITED;
    sensor = sendsMessages ? new Sensor(world, id) : null;
    if (world.kind() == World.Kind.SLEEP) {
      appointments = ((LiveOrbit) world.visibility()).firstAppointments(id);
    }
  }

  String id() {
    return settings.id();
  }

  Host host() {
    return host;
  }

  FaultyPath up() {
    return up;
  }

  FaultyPath down() {
    return down;
  }

  FallibleRadio radio() {
    return radio;
  }

  Optional<Sensor> sensor() {
    return Optional.ofNullable(sensor);
  }

  /** Returns the most that its hardware and its licence allow. */
  double mostDbm() {
    return Math.min(
        licence.maxEirpDbm(), Objects.requireNonNullElse(settings.maxPowerDbm(), Double.MAX_VALUE));
  }

  double dutyCycle() {
    return licence.dutyCycle();
  }

  /** A step during a sleep can't be told from the time that the host was suspended. */
  boolean mayHaveSteppedAsleep() {
    return appointments != null && host.hasStepped();
  }

  void whenRunning(Runnable task) {
    program.execute(task);
  }

  @Override
  public String toString() {
    return id();
  }

  boolean isReady() {
    return agent != null && agent.state() == TerminalStatus.State.READY;
  }

  void start() {
    if (agent != null) {
      return;
    }
    program = host.launch();
    link =
        world.usesRadioLink()
            ? null
            : new DeviceLink(world.network().agentLink(id(), PacketCounter.NONE));
    Sabotage sabotage = world.sabotage();
    Signalling signalling = link == null ? radioSignalling() : new IpSignalling(link);
    AgentParts parts =
        AgentParts.of(program, signalling, sabotage.radio(radio), world.random().split());
    if (sabotage != Sabotage.AGENT_IGNORES_ITS_LICENCE) {
      parts = parts.withLicence(new LicenceSettings(licence, 0, airtime, used -> airtime = used));
    }

    if (appointments != null) {
      parts =
          parts.withSleep(
              new SleepSettings(true, appointments, state -> appointments = state, until -> {}));
    }
    agent =
        new AgentCore(sabotage.settings(settings), sensor == null ? parts : sensor.attachTo(parts));
    try {
      agent.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** After a crash the radio still sends what it was armed with. */
  void stop(boolean crash) {
    if (agent != null) {
      if (!crash) {
        agent.stop();
      }
      program.kill();
      if (radio instanceof FallibleTransceiver transceiver) {
        transceiver.detach();
      } else {
        link.close();
      }
      agent = null;
    }
  }

  SleepState appointments() {
    return appointments;
  }

  void restartWith(SleepState onDisk) {
    stop(true);
    appointments = onDisk;
    start();
  }

  /** Sends the latest status again, as a program that is stuck in a loop would. */
  void babble() {
    if (lastStatus != null) {
      link.send(lastStatus);
    }
  }

  /** A terminal whose key is revoked goes on with the last one that it was given. */
  private Signalling radioSignalling() {
    key =
        world
            .keys()
            .filter(keys -> keys.admits(id()))
            .map(keys -> keys.credential(id()))
            .orElse(key);
    Terminal entry = world.scenario().terminals().get(world.scenario().indices().get(id()));
    return new RadioSignalling(
        new RadioLinkSettings(
            new TerminalIdentity(settings.beam(), id(), key),
            world.beaconReader(),
            Objects.requireNonNullElse(entry.place(), new Place(0, 0, 0)),
            0));
  }

  private final class DeviceLink implements ControllerLink {
    private final ControllerLink network;

    DeviceLink(ControllerLink network) {
      this.network = network;
    }

    @Override
    public void open(Listener agentEnd) throws IOException {
      network.open(
          new Listener(
              message -> {
                if (!losesReceipt(message)) {
                  down.carry(message, damaged -> isForged(damaged, message), agentEnd.onGrants());
                }
              },
              message ->
                  down.carry(
                      message, damaged -> altersReceipt(damaged, message), agentEnd.onReply()),
              agentEnd.onConnected()));
    }

    @Override
    public void send(byte[] status) {
      lastStatus = status;
      if (appointments == null || world.visibility().isInView(id(), world.time().wallMs())) {
        up.carry(status, damaged -> altersQueue(damaged, status), this::arrive);
      }
    }

    @Override
    public void close() {
      network.close();
    }

    private void arrive(byte[] status) {
      try {
        Codec.decodeTerminalStatus(status);
        world.station().whenRunning(() -> network.send(status));
      } catch (MalformedMessageException e) {
        // The real links turn these away too, before the controller's core sees them.
      }
    }

    /** A fifth of the receipts for bursts are lost at all times. */
    private boolean losesReceipt(byte[] grants) {
      try {
        return WireCodec.decodeGrants(grants).receipt() != null && world.random().chance(0.2);
      } catch (MalformedMessageException e) {
        throw new AssertionError("the controller sent what no agent can read", e);
      }
    }

    /**
     * Tells whether damage has made another receipt, which only the transport's checksum can stop.
     */
    private static boolean altersReceipt(byte[] damaged, byte[] sent) {
      try {
        Receipt got = WireCodec.decodeReply(damaged).receipt();
        return got != null && !got.equals(WireCodec.decodeReply(sent).receipt());
      } catch (MalformedMessageException e) {
        return false;
      }
    }

    /** The same for what a status says of the queue, and of which agent's queue that is. */
    private static boolean altersQueue(byte[] damaged, byte[] sent) {
      try {
        ExtendedStatus got = WireCodec.decodeTerminalStatus(damaged);
        ExtendedStatus meant = WireCodec.decodeTerminalStatus(sent);
        return got.queue() != null
            && !(got.queue().equals(meant.queue())
                && got.status().session() == meant.status().session());
      } catch (MalformedMessageException e) {
        return false;
      }
    }

    /** Tells whether damage has made other grants for the same agent, which it can't know. */
    private static boolean isForged(byte[] damaged, byte[] sent) {
      try {
        GrantMessage got = Codec.decodeGrants(damaged);
        GrantMessage meant = Codec.decodeGrants(sent);
        return got.terminal().equals(meant.terminal())
            && got.beam().equals(meant.beam())
            && got.session() == meant.session();
      } catch (MalformedMessageException e) {
        return false;
      }
    }
  }
}
