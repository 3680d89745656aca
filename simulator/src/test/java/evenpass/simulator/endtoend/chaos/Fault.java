package evenpass.simulator.endtoend.chaos;

import evenpass.common.wire.Appointment;
import evenpass.common.wire.SleepState;
import evenpass.controller.visibility.Terminal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The faults that a run is made of. Each begins now, and is over within the time that it is given.
 */
enum Fault {
  LINK {
    @Override
    String strike(World world, int durationMs) {
      RandomChoices random = world.random();
      FaultyPath.Ailment ailment = random.oneOf(List.of(FaultyPath.Ailment.values()));
      String way = random.oneOf(List.of("up", "down", "both ways"));
      List<Device> devices = oneOrAll(world);
      for (Device device : devices) {
        if (!way.equals("down")) {
          device.up().afflict(ailment, durationMs);
        }
        if (!way.equals("up")) {
          device.down().afflict(ailment, durationMs);
        }
      }
      return ailment + " " + way + " for " + ids(devices);
    }
  },
  CONTROLLER_RESTART {
    @Override
    String strike(World world, int durationMs) {
      boolean keepsMemory = world.random().chance(0.5);
      world.station().crash(keepsMemory, world.random().chance(0.5));
      int downMs = world.random().chance(0.5) ? 0 : durationMs;
      world.time().after(downMs, world.station()::start);
      return "down for " + downMs + " ms, " + (keepsMemory ? "with" : "without") + " its memory";
    }
  },
  AGENT_RESTART {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      device.stop(world.random().chance(0.7));
      world.time().after(world.random().chance(0.5) ? 0 : durationMs, device::start);
      return device.id();
    }
  },
  CONTROLLER_CLOCK {
    @Override
    String strike(World world, int durationMs) {
      return step(world, world.station().host(), someStepMs(world), durationMs);
    }
  },
  AGENT_CLOCK {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      return device.id() + " " + step(world, device.host(), someStepMs(world), durationMs);
    }
  },
  /** As at a leap second, which each clock hears of at a slightly different moment. */
  ALL_CLOCKS {
    @Override
    String strike(World world, int durationMs) {
      long stepMs = someStepMs(world);
      for (Host host : hosts(world)) {
        int lagMs = world.random().between(0, Math.min(durationMs, 500));
        world.time().after(lagMs, () -> step(world, host, stepMs, durationMs - lagMs));
      }
      return "off by " + stepMs + " ms";
    }
  },
  AGENT_BOOTS_IN_1970 {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      device.stop(true);
      step(world, device.host(), -world.time().wallMs(), durationMs);
      device.start();
      return device.id();
    }
  },
  CONTROLLER_BOOTS_IN_1970 {
    @Override
    String strike(World world, int durationMs) {
      world.station().crash(true, false);
      String step = step(world, world.station().host(), -world.time().wallMs(), durationMs);
      world.station().start();
      return step;
    }
  },
  CONTROLLER_PAUSE {
    @Override
    String strike(World world, int durationMs) {
      world.station().host().pause(durationMs);
      return "";
    }
  },
  AGENT_PAUSE {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      device.host().pause(durationMs);
      return device.id();
    }
  },
  TWIN {
    @Override
    String strike(World world, int durationMs) {
      Device twin = new Device(world, one(world).id(), false);
      twin.start();
      world.time().after(durationMs, () -> twin.stop(world.random().chance(0.7)));
      return twin.id();
    }
  },
  FLOOD {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      for (int ms = 0; ms < Math.min(durationMs, 1000); ms += 2) {
        world.time().after(ms, device::babble);
      }
      return device.id();
    }
  },
  SCHEDULER {
    @Override
    String strike(World world, int durationMs) {
      FaultyScheduler.Mood mood = world.random().oneOf(List.of(FaultyScheduler.Mood.values()));
      world.station().scheduler().upset(mood, durationMs);
      return mood.name();
    }
  },
  RADIO {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      device.radio().fail(durationMs);
      return device.id();
    }
  },
  RELOAD {
    @Override
    String strike(World world, int durationMs) {
      List<Terminal> whole = world.scenario().terminals();
      List<Terminal> changed = new ArrayList<>(whole);
      Collections.rotate(changed, world.random().between(0, whole.size()));
      Terminal removed = changed.remove(0);
      world.station().reload(changed);
      world.time().after(durationMs, () -> world.station().reload(whole));
      return "without " + removed.id();
    }
  },
  FULL_INBOX {
    @Override
    String strike(World world, int durationMs) {
      world.station().inbox().fill(durationMs);
      return "";
    }
  },
  RESTORED_QUEUE {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      device.stop(world.random().chance(0.7));
      device.sensor().ifPresent(Sensor::restore);
      device.start();
      return device.id();
    }
  },
  FORGED_BURSTS {
    @Override
    String strike(World world, int durationMs) {
      world.air().forge(durationMs);
      return "";
    }
  },
  LOST_APPOINTMENTS {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      device.restartWith(SleepState.NONE);
      return device.id();
    }
  },
  /** They are for another orbit, whose passes come some minutes later. */
  STALE_APPOINTMENTS {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      int lateS = world.random().between(30, 1800);
      SleepState right = device.appointments();
      device.restartWith(
          SleepState.of(
              right.madeS(),
              right.validUntilS(),
              right.appointments().stream()
                  .map(
                      a ->
                          new Appointment(a.fromS() + lateS, a.wakeS() + lateS, a.untilS() + lateS))
                  .toList()));
      return device.id() + " by " + lateS + " s";
    }
  },
  /** The terminal goes on with its old key, until it is given a new one and restarted. */
  REVOKED_KEY {
    @Override
    String strike(World world, int durationMs) {
      Device device = one(world);
      world.changeKeys(issuer -> issuer.revoking(List.of(device.id())));
      world
          .time()
          .after(
              durationMs,
              () -> {
                world.changeKeys(issuer -> issuer.issuing(List.of(device.id())));
                device.stop(false);
                device.start();
              });
      return device.id();
    }
  };

  /** Returns the particulars, for the story of a run that fails. */
  abstract String strike(World world, int durationMs);

  /** The link has many ailments, and so gets more than one share. */
  static Fault draw(RandomChoices random, World.Kind kind, boolean usesRadioLink) {
    Set<Fault> possible =
        EnumSet.range(
            LINK,
            switch (kind) {
              case RECOVERY, ORBIT -> RELOAD;
              case MESSAGES -> FORGED_BURSTS;
              case SLEEP -> STALE_APPOINTMENTS;
            });
    if (usesRadioLink) {
      possible.remove(FLOOD); // A terminal can send only one burst in a slot.
      possible.add(REVOKED_KEY);
    }
    return random.chance(0.35) ? LINK : random.oneOf(List.copyOf(possible));
  }

  private static Device one(World world) {
    return world.random().oneOf(world.devices());
  }

  private static List<Device> oneOrAll(World world) {
    return world.random().chance(0.5) ? List.of(one(world)) : world.devices();
  }

  private static List<String> ids(List<Device> devices) {
    return devices.stream().map(Device::id).toList();
  }

  private static List<Host> hosts(World world) {
    return Stream.concat(
            Stream.of(world.station().host()), world.devices().stream().map(Device::host))
        .toList();
  }

  private static long someStepMs(World world) {
    return world.random().oneOf(List.of(1000L, -1000L, 3_600_000L, -3_600_000L));
  }

  private static String step(World world, Host host, long stepMs, int durationMs) {
    host.setClockOffBy(stepMs);
    world.time().after(durationMs, () -> host.setClockOffBy(0));
    return "off by " + stepMs + " ms";
  }
}
