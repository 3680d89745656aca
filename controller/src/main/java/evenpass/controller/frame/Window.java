package evenpass.controller.frame;

import evenpass.common.budget.Decibels;
import evenpass.controller.forecast.Forecast;
import evenpass.controller.ledger.Account;
import evenpass.controller.modem.Modem;
import evenpass.controller.scenario.Run;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** The outlook on a run of slots: the forecast and the accounts, put together. */
final class Window implements Outlook {
  /** What all the windows of one run share. */
  record Setting(Forecast forecast, Modem modem, Run run, double slotS) {}

  private final Setting setting;
  private final Account[] accounts;
  private final Predicate<Account> eligible;
  private final long firstSlot;
  private final Forecast.Span[] spans;
  private final double horizonS;
  private final List<List<Pick>> planned;

  private Window(
      Setting setting,
      Account[] accounts,
      Predicate<Account> eligible,
      long nowSlot,
      long firstSlot,
      long endSlot,
      List<List<Pick>> planned) {
    this.setting = setting;
    this.accounts = accounts;
    this.eligible = eligible;
    this.firstSlot = firstSlot;
    this.planned = planned;
    horizonS = (double) (endSlot - nowSlot) * setting.slotS();
    spans = new Forecast.Span[(int) (endSlot - firstSlot)];
    for (int i = 0; i < spans.length; i++) {
      boolean same = i > 0 && firstSlot + i < spans[i - 1].endSlot();
      spans[i] = same ? spans[i - 1] : setting.forecast().at(firstSlot + i);
    }
  }

  /** Returns the outlook on the slot that is being decided, for those who can be served now. */
  static Window now(Setting setting, Account[] accounts, long slot) {
    return new Window(setting, accounts, Account::isServable, slot, slot, slot + 1, List.of());
  }

  /** Returns an outlook for a planner, on accounts that stand as they do at {@code nowSlot}. */
  static Window ahead(
      Setting setting,
      Account[] accounts,
      long nowSlot,
      long firstSlot,
      long endSlot,
      List<List<Pick>> planned) {
    return new Window(setting, accounts, Account::isExpected, nowSlot, firstSlot, endSlot, planned);
  }

  @Override
  public int slots() {
    return spans.length;
  }

  @Override
  public int terminals() {
    return accounts.length;
  }

  @Override
  public int nSic() {
    return setting.run().nSic();
  }

  @Override
  public String id(int terminal) {
    return accounts[terminal].terminal().id();
  }

  @Override
  public double snr(int slot, int terminal) {
    return eligible.test(accounts[terminal]) ? expectedSnr(slot, terminal) : 0;
  }

  @Override
  public double uncertaintyDb(int terminal) {
    return accounts[terminal].uncertaintyDb();
  }

  @Override
  public double maxBackoffDb(int terminal) {
    return accounts[terminal].maxBackoffDb();
  }

  @Override
  public double creditBits(int terminal) {
    return accounts[terminal].creditBits();
  }

  @Override
  public double weight(int terminal) {
    return accounts[terminal].terminal().weight();
  }

  @Override
  public double wantedBits(int terminal) {
    return accounts[terminal].wantedBits(horizonS);
  }

  @Override
  public long[] payloadBits(int slot, List<Pick> picks) {
    return Arrays.stream(payloads(slot, picks)).mapToLong(Modem.Payload::bits).toArray();
  }

  @Override
  public List<Pick> planned(int slot) {
    return slot < planned.size() ? planned.get(slot) : List.of();
  }

  @Override
  public long seed() {
    return new SplittableRandom(setting.run().seed()).nextLong() + firstSlot;
  }

  @Override
  public OptionalLong steps() {
    return setting.run().steps();
  }

  /** Returns the forecast as the roster has it, with nothing learned or reported. */
  double forecastSnr(int slot, int terminal) {
    return spans[slot].pass().snr(spans[slot].local(firstSlot + slot), terminal);
  }

  /** Returns the SNR expected at full power, whether or not the terminal may be picked. */
  double expectedSnr(int slot, int terminal) {
    return forecastSnr(slot, terminal) * accounts[terminal].gain();
  }

  /** Returns the backoff that goes on the wire for a pick. */
  double backoffDb(Pick pick) {
    return setting.modem().roundBackoffDb(pick.backoffDb(), maxBackoffDb(pick.terminal()));
  }

  /** Works out the rates from the caps as they go on the wire. */
  Modem.Payload[] payloads(int slot, List<Pick> picks) {
    double[] snrs = new double[picks.size()];
    double[] uncertaintiesDb = new double[picks.size()];
    for (int i = 0; i < snrs.length; i++) {
      Pick pick = picks.get(i);
      snrs[i] = expectedSnr(slot, pick.terminal()) / Decibels.toRatio(backoffDb(pick));
      uncertaintiesDb[i] = uncertaintyDb(pick.terminal());
    }
    return setting.modem().payloads(snrs, uncertaintiesDb);
  }

  /** Returns which safety rule a scheduler's answer for a slot breaks, if any. */
  Optional<String> fault(int slot, List<Pick> picks) {
    if (picks.size() > nSic()) {
      return Optional.of(picks.size() + " bursts in a slot, where N_SIC is " + nSic());
    }
    Set<Integer> seen = new HashSet<>();
    for (Pick pick : picks) {
      int terminal = pick.terminal();
      if (terminal >= terminals()) {
        return Optional.of("terminal number " + terminal + ", of " + terminals());
      }
      if (!seen.add(terminal)) {
        return Optional.of(id(terminal) + " twice in a slot");
      }
      if (snr(slot, terminal) == 0) {
        return Optional.of(id(terminal) + " where it can't be heard");
      }
    }
    return Optional.empty();
  }
}
