package evenpass.common.wire;

import evenpass.common.message.GrantMessage;
import org.jspecify.annotations.Nullable;

/**
 * A message of grants with all its fields. One with a receipt may have no grants.
 *
 * @param carrierHz the satellite's own carrier in a constellation, and otherwise 0
 */
public record ExtendedGrants(GrantMessage message, @Nullable Receipt receipt, long carrierHz) {
  public ExtendedGrants(GrantMessage message) {
    this(message, null, 0);
  }
}
