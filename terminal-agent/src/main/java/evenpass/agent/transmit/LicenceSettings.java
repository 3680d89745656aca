package evenpass.agent.transmit;

import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import java.util.function.Consumer;

/**
 * The limits that an agent keeps whatever it is told.
 *
 * @param gainDbi the antenna's gain, which counts towards the EIRP
 * @param stored what the store was last given, before this start
 * @param store keeps the airtime for the next start, and must not wait for a disk
 */
public record LicenceSettings(
    Licence licence, double gainDbi, Airtime stored, Consumer<Airtime> store) {
  public static final LicenceSettings NONE =
      new LicenceSettings(Licence.UNLIMITED, 0, Airtime.NONE, airtime -> {});
}
