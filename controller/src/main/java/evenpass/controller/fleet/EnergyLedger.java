package evenpass.controller.fleet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What each terminal with an energy limit was granted to radiate, by id, so that it outlives a
 * change of roster. A grant counts whether or not its burst was heard, since it may have been sent.
 */
public final class EnergyLedger {
  /** One charge to one terminal. */
  public record TerminalCharge(String terminal, EnergyUse.Charge charge) {}

  private final Map<String, EnergyUse> uses = new LinkedHashMap<>();

  public EnergyUse use(String terminal) {
    return uses.getOrDefault(terminal, EnergyUse.NONE);
  }

  public void add(TerminalCharge entry) {
    uses.put(entry.terminal(), use(entry.terminal()).plus(entry.charge()));
  }

  /** Returns entries from which an equal ledger can be built. */
  public List<TerminalCharge> entries() {
    return uses.entrySet().stream()
        .flatMap(
            use ->
                use.getValue().charges().stream()
                    .map(charge -> new TerminalCharge(use.getKey(), charge)))
        .toList();
  }
}
