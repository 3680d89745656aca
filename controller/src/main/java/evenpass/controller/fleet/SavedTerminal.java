package evenpass.controller.fleet;

import java.util.OptionalLong;

/**
 * What is kept about one terminal from one run to the next, and for a time after its id has left
 * the roster.
 *
 * @param leftMs the ledger's age when its id left the roster, if it has
 */
public record SavedTerminal(
    Balance balance, Usage usage, ChannelEstimate estimate, OptionalLong leftMs) {
  /** Returns the same for an id that has left the roster, at this age unless it did so earlier. */
  SavedTerminal departed(long ageMs) {
    return new SavedTerminal(
        balance.away(), usage, estimate, OptionalLong.of(leftMs.orElse(ageMs)));
  }
}
