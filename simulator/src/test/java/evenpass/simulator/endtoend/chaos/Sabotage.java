package evenpass.simulator.endtoend.chaos;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.session.AgentSettings;
import evenpass.controller.inbox.StoredNumbers;
import evenpass.controller.inbox.WholeMessage;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.DefaultSettings;
import evenpass.simulator.endtoend.chaos.Breach.Rule;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;

/** Ways to break a rule on purpose, which show that the simulation would notice. */
enum Sabotage {
  NONE(null),
  AGENT_IGNORES_ITS_LIMIT(Rule.POWER) {
    @Override
    AgentSettings settings(AgentSettings sound) {
      return DefaultSettings.agent(sound.id(), sound.beam(), null);
    }
  },
  AGENT_ARMS_TWICE(Rule.OWN_SLOT_ONCE) {
    @Override
    Radio radio(Radio sound) {
      return new Radio() {
        @Override
        public String id() {
          return sound.id();
        }

        @Override
        public void arm(Burst burst) throws IOException {
          sound.arm(burst);
          sound.arm(burst);
        }

        @Override
        public void disarm() throws IOException {
          sound.disarm();
        }
      };
    }
  },
  AGENT_TOLERATES_A_LEAP_SECOND(Rule.CLOCK) {
    @Override
    AgentSettings settings(AgentSettings sound) {
      return new AgentSettings(
          sound.id(), sound.beam(), sound.maxPowerDbm(), 1000, sound.intervalMs());
    }
  },
  CONTROLLER_SKIPS_THE_HOLD_OFF(Rule.N_SIC) {
    @Override
    int holdOffMs(Timing timing) {
      return timing.leadMs();
    }
  },
  CONTROLLER_GRANTS_ONE_MORE(Rule.N_SIC) {
    @Override
    Scenario scenario(Scenario sound) {
      return sound.with(sound.run().withNSic(sound.run().nSic() + 1));
    }
  },
  CONTROLLER_ROUNDS_RATES_UP(Rule.RATE) {
    @Override
    Scenario scenario(Scenario sound) {
      return Setup.altered(sound, sound.timing(), sound.bandwidthHz() * 1.000_01);
    }
  },
  CONTROLLER_WAITS_FOR_THE_PLANNER(Rule.NO_WAITING) {
    @Override
    Executor planning(Executor sound, VirtualLoop time) {
      return job -> {
        time.advance(200);
        job.run();
      };
    }
  },
  CONTROLLER_FAVOURS_ONE(Rule.NO_STARVING) {
    @Override
    Scenario scenario(Scenario sound) {
      List<Terminal> roster =
          sound.terminals().stream()
              .map(
                  t ->
                      new Terminal(
                          t.id(),
                          t.place(),
                          t.maxPowerDbm(),
                          t.gainDbi(),
                          t.id().equals("t0") ? 1000 : 1,
                          t.demandBps()))
              .toList();
      return sound
          .with(roster, sound.forecast())
          .with(sound.run().withScheduler("lookahead").withNSic(1));
    }
  },

  AGENT_SELDOM_CALLS(Rule.RECOVERY) {
    @Override
    AgentSettings settings(AgentSettings sound) {
      return new AgentSettings(
          sound.id(), sound.beam(), sound.maxPowerDbm(), sound.clockToleranceMs(), 60_000);
    }
  },
  CONTROLLER_FORGETS_WHAT_IT_STORED(Rule.EXACTLY_ONCE) {
    @Override
    void restart(FallibleInbox inbox) {
      inbox.wipe();
    }
  },
  CONTROLLER_IGNORES_A_FULL_DISK(Rule.EXACTLY_ONCE) {
    @Override
    void failToStore(List<WholeMessage> messages, StoredNumbers numbers) {
      messages.forEach(numbers::add);
    }
  },
  AIR_REPLAYS_TO_A_NEW_AGENT(Rule.CLOCK),
  AGENT_IGNORES_ITS_LICENCE(Rule.POWER),
  CONTROLLER_TAKES_THE_BROKERS_WORD(Rule.EXACTLY_ONCE) {
    @Override
    List<String> groundTopics(List<String> sound) {
      return List.of();
    }
  };

  private final Rule breaks;

  Sabotage(Rule breaks) {
    this.breaks = breaks;
  }

  Rule breaks() {
    return breaks;
  }

  AgentSettings settings(AgentSettings sound) {
    return sound;
  }

  Radio radio(Radio sound) {
    return sound;
  }

  Scenario scenario(Scenario sound) {
    return sound;
  }

  Executor planning(Executor sound, VirtualLoop time) {
    return sound;
  }

  int holdOffMs(Timing timing) {
    return Timing.HOLD_OFF_MS;
  }

  void restart(FallibleInbox inbox) {}

  List<String> groundTopics(List<String> sound) {
    return sound;
  }

  void failToStore(List<WholeMessage> messages, StoredNumbers numbers) throws IOException {
    throw new IOException("no space left on device");
  }
}
