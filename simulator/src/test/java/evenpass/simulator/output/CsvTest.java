package evenpass.simulator.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class CsvTest {
  @Test
  void writesEveryNumberToTenDigitsAsExactArithmeticDoes() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    DoubleStream drawn =
        DoubleStream.generate(() -> random.nextGaussian() * Math.pow(10, random.nextInt(-20, 20)))
            .limit(20_000);
    DoubleStream edges =
        DoubleStream.of(
            0.1,
            -0.001,
            1.0000000005,
            -2.0000000015,
            9.9999999996,
            Math.nextDown(1000.0),
            1e10,
            Double.MIN_VALUE,
            Double.MAX_VALUE);
    for (double number : DoubleStream.concat(edges, drawn).toArray()) {
      BigDecimal exact = BigDecimal.valueOf(number).round(new MathContext(10));
      assertThat(row(number)).isEqualTo(exact.stripTrailingZeros().toPlainString() + "\n");
    }
  }

  @Test
  void leavesTheCellOfANumberThatIsNotFiniteEmpty() throws IOException {
    assertThat(row(Double.NaN, Double.NEGATIVE_INFINITY, 1.0)).isEqualTo(",,1\n");
  }

  private static String row(Double... numbers) throws IOException {
    StringWriter out = new StringWriter();
    Csv.row(out, List.of(numbers));
    return out.toString();
  }
}
