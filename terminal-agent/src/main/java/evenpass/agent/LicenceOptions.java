package evenpass.agent;

import evenpass.agent.transmit.AirtimeFile;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.agent.transmit.Transmitter;
import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import evenpass.common.error.BadInputException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a builder has been told about the terminal's licence. */
final class LicenceOptions {
  private static final Logger LOG = LoggerFactory.getLogger(LicenceOptions.class);

  double dutyCycle = 1;
  @Nullable Double maxEirpDbm;
  @Nullable Double gainDbi;

  /** Returns the licence, or throws if an option is wrong. */
  Licence check() {
    if (gainDbi != null && !(gainDbi >= -60 && gainDbi <= 90)) {
      throw new BadInputException(
          "the antenna's gain must be from -60 to 90 dBi, but is " + gainDbi);
    }
    if (maxEirpDbm == null) {
      return new Licence(dutyCycle, Double.POSITIVE_INFINITY);
    }
    // A gain of 0 that was only assumed would let a better antenna break the limit unnoticed.
    if (gainDbi == null) {
      throw new BadInputException("--max-eirp-dbm needs the antenna's gain, in --gain-dbi");
    }
    if (!Transmitter.isPowerLimit(maxEirpDbm - gainDbi)) {
      throw new BadInputException(
          "the EIRP limit less the antenna's gain must be from -60 to 80 dBm, but is "
              + (maxEirpDbm - gainDbi));
    }
    return new Licence(dutyCycle, maxEirpDbm);
  }

  /** Returns the settings, with the airtime that the file has from earlier starts. */
  LicenceSettings settings(@Nullable AirtimeFile file, long nowMs) {
    Licence licence = check();
    double dbi = Objects.requireNonNullElse(gainDbi, 0.0);
    if (file != null) {
      return new LicenceSettings(licence, dbi, file.read(licence, nowMs), file::store);
    }
    if (licence.limitsAirtime()) {
      LOG.warn("without --queue, each start of the agent begins the duty cycle's count anew");
    }
    return new LicenceSettings(licence, dbi, Airtime.NONE, airtime -> {});
  }
}
