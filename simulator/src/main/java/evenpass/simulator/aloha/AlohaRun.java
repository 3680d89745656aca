package evenpass.simulator.aloha;

import static java.util.Objects.requireNonNull;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.Hardware;
import evenpass.controller.scenario.RateTable;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.air.Decoder;
import evenpass.simulator.aloha.AlohaReceiver.HeardCopy;
import evenpass.simulator.aloha.AlohaSender.PacketCopy;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.contact.RunVisibility;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.MessageFigures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Flies a scenario's messages by slotted ALOHA or CRDSA, over the simulator's true channel and
 * through its decoder. A terminal is awake only while it sends. In a constellation it uses the
 * carrier of the satellite that Evenpass assigns it to.
 */
final class AlohaRun {
  /** What became of the messages, with each terminal's bursts and the joules that they radiated. */
  record Flown(MessageArrivals arrivals, long[] bursts, double[] radiatedJ) {
    double totalRadiatedJ() {
      return Arrays.stream(radiatedJ).sum();
    }
  }

  private final Scenario scenario;
  private final RunContacts contacts;
  private final SatelliteField satellites;
  private final Timeline timeline;
  private final MessageSchedule schedule;
  private final Field.Devices devices;
  private final TrueChannel channel;

  private final double symbols;
  private final Map<Integer, PassForecast> forecasts = new TreeMap<>();
  private final Map<Long, Double> neededDb = new HashMap<>();
  private final MessageDeadlines deadlines;

  AlohaRun(RunSetup setup) {
    scenario = setup.scenario();
    contacts = setup.contacts();
    satellites = setup.satellites();
    timeline = setup.timeline();
    schedule = requireNonNull(setup.messages());
    devices = setup.field().devices();
    channel = setup.channel();
    RunVisibility visibility = contacts.flown().visibility();

    symbols = scenario.rateModel().symbols();
    for (int terminal : schedule.traffic().terminals().stream().toArray()) {
      forecasts.put(terminal, new PassForecast(timeline, visibility, terminal));
    }
    deadlines = new MessageDeadlines(schedule, visibility, scenario.timing().slotMs());
  }

  Flown fly(AlohaSettings settings) {
    List<AlohaSender> senders = new ArrayList<>();
    List<PacketCopy> copies = new ArrayList<>();
    double leastSnr =
        neededSnr(8L * settings.packetBytes()) * Decibels.toRatio(settings.leastSpareDb());
    for (Map.Entry<Integer, PassForecast> own : forecasts.entrySet()) {
      AlohaSender sender = new AlohaSender(scenario, schedule, settings, own.getKey());
      own.getValue().above(leastSnr).forEach(sender::sendIn);
      senders.add(sender);
      copies.addAll(sender.copies());
    }
    sortBySlot(copies);
    int terminals = schedule.terminals();
    Flown flown =
        new Flown(new MessageArrivals(schedule), new long[terminals], new double[terminals]);
    Map<Integer, AlohaReceiver> receivers = new HashMap<>();
    Map<Integer, List<HeardCopy>> heard = new HashMap<>();
    for (int i = 0; i < copies.size(); i++) {
      long slot = copies.get(i).slot();
      long endMs = (slot + 1) * scenario.timing().slotMs();
      int controller = contacts.controllerAt(slot, copies.get(i).packet().terminal);
      send(copies.get(i), settings.marginDb(), flown)
          .filter(any -> endMs <= satellites.killedMs(controller))
          .ifPresent(copy -> heard.computeIfAbsent(controller, any -> new ArrayList<>()).add(copy));
      if (i + 1 == copies.size() || copies.get(i + 1).slot() != slot) {
        heard.forEach(
            (satellite, own) ->
                receivers
                    .computeIfAbsent(
                        satellite, any -> new AlohaReceiver(scenario, settings.cancelsCopies()))
                    .receive(own, endMs));
        heard.clear();
      }
    }
    senders.forEach(sender -> sender.recordArrivals(flown.arrivals()));
    return flown;
  }

  /** Sorting numbers that hold each copy's slot and place is much quicker than sorting copies. */
  private static void sortBySlot(List<PacketCopy> copies) {
    PacketCopy[] unsorted = copies.toArray(PacketCopy[]::new);
    long[] keys = new long[unsorted.length];
    Arrays.setAll(keys, i -> unsorted[i].slot() * unsorted.length + i);
    Arrays.sort(keys);
    for (int i = 0; i < keys.length; i++) {
      copies.set(i, unsorted[(int) (keys[i] % unsorted.length)]);
    }
  }

  MessageDeadlines.Counts count(Flown flown) {
    return deadlines.count(flown.arrivals());
  }

  MessageFigures figures(Flown flown) {
    return MessageFigures.of(
        deadlines, flown.arrivals(), flown.totalRadiatedJ(), batteries(flown).orElse(null));
  }

  /** Returns what the bursts took from the batteries, or with no draw what they radiated. */
  double burstsJ(Flown flown) {
    return batteries(flown).map(all -> all.drawn().burstsJ()).orElse(flown.totalRadiatedJ());
  }

  private Optional<Batteries> batteries(Flown flown) {
    double durationS = (double) timeline.slots() * scenario.timing().slotS();
    List<TerminalActivity> activities = new ArrayList<>();
    for (int t : forecasts.keySet()) {
      double awakeS = (double) flown.bursts()[t] * scenario.timing().burstS();
      activities.add(new TerminalActivity(t, devices.onS(t, durationS), awakeS, 0, 0));
    }
    return Batteries.of(scenario, activities, t -> flown.bursts()[t], t -> flown.radiatedJ()[t]);
  }

  /** Sends a copy, unless its terminal is off or dead. */
  private Optional<HeardCopy> send(PacketCopy copy, double marginDb, Flown flown) {
    int terminal = copy.packet().terminal;
    double timeS = (double) copy.slot() * scenario.timing().slotS();
    if (!devices.isOn(terminal, timeS) || devices.dead().covers(terminal, timeS)) {
      return Optional.empty();
    }
    long bits = 8L * copy.packet().bytes;

    double forecastDb = Decibels.fromRatio(timeline.snr(copy.slot(), terminal));
    double spareDb =
        forecastDb - neededDb.computeIfAbsent(bits, any -> Decibels.fromRatio(neededSnr(bits)));
    double powerDbm = powerDbm(terminal, spareDb - marginDb);
    flown.bursts()[terminal]++;
    flown.radiatedJ()[terminal] += Decibels.toWatts(powerDbm) * scenario.timing().burstS();
    double snrDb = channel.snrDb(copy.slot(), terminal, powerDbm, forecastDb);
    return Optional.of(new HeardCopy(copy.packet(), new Decoder.Signal(snrDb, bits, mode(bits))));
  }

  /** Returns the slowest mode that holds a burst, or 0 if there is no rate table. */
  private int mode(long bits) {
    RateTable table = scenario.hardware().rates();
    if (table == null) {
      return 0;
    }
    int mode = 1;
    while (mode < table.modes() && symbols * table.rateBpsHz(mode) < (double) bits) {
      mode++;
    }
    return mode;
  }

  private double neededSnr(long bits) {
    RateTable table = scenario.hardware().rates();
    return table == null
        ? StrictMath.expm1(StrictMath.log(2) * (double) bits / symbols)
        : table.threshold(mode(bits));
  }

  /** Returns the least power that the radio has within this many decibels of its full power. */
  private double powerDbm(int terminal, double spareDb) {
    Hardware hardware = scenario.hardware();
    double fullDbm = scenario.terminals().get(terminal).maxPowerDbm();
    double backoffDb = Math.max(0, Math.min(spareDb, fullDbm - hardware.minPowerDbm()));
    return fullDbm - Math.floor(backoffDb / hardware.powerStepDb()) * hardware.powerStepDb();
  }
}
