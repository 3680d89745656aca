package evenpass.controller.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.Decibels;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class RateModelTest {
  private static final double STEP_DB = 0.5;
  private static final double FULL_SNR = 1e4;
  private static final double MAX_BACKOFF_DB = 100;
  private static final RateTable TABLE =
      new RateTable(
          List.of(new RateTable.Mode(0.5, -3), new RateTable.Mode(1, 1), new RateTable.Mode(2, 6)));

  @Property(tries = 300, seed = "1")
  void findsTheLeastPowerThatStillCarriesAPayload(
      @ForAll @IntRange(min = 1, max = 2000) int bits,
      @ForAll @DoubleRange(max = 3) double uncertaintyDb,
      @ForAll boolean hasModes) {
    RateModel rates =
        new RateModel(1000, 0, STEP_DB, hasModes ? TABLE : null, new Margins(0.02, 1));
    RateModel.Requirement need =
        new RateModel.Requirement(FULL_SNR, uncertaintyDb, 0, MAX_BACKOFF_DB, rates.sinrFor(bits));

    double backoffDb = rates.backoffsDbFor(List.of(need))[0];

    double marginDb = rates.margins().marginDb(0, uncertaintyDb, 1, 0);
    assertThat(rates.bitsAt(FULL_SNR / Decibels.toRatio(backoffDb + marginDb)))
        .isGreaterThanOrEqualTo(bits);
    assertThat(rates.bitsAt(FULL_SNR / Decibels.toRatio(backoffDb + marginDb + 1.01 * STEP_DB)))
        .isLessThan(bits);
  }
}
