package evenpass.controller.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.controller.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orekit.time.AbsoluteDate;

/**
 * The near-Earth cases that Vallado and others published with "Revisiting Spacetrack Report #3".
 */
class Sgp4VerificationTest {
  private static final double DEEP_SPACE_REVOLUTIONS_A_DAY = 6.4;

  /** Each row has minutes from the epoch and a position in km. The last is where SGP4 gave up. */
  private record Case(String elements, double stopMin, double stepMin, List<double[]> rows) {
    double lastMin() {
      return rows.get(rows.size() - 1)[0];
    }
  }

  @TempDir Path folder;

  @Test
  void reproducesEveryPositionToAMetre() throws IOException {
    List<Case> cases = nearEarthCases();
    assertThat(cases).hasSize(9);
    for (Case one : cases) {
      for (double[] row : one.rows()) {
        Vector3D expected = new Vector3D(row[1], row[2], row[3]).scalarMultiply(1000);
        assertThat(position(one, row[0]))
            .as("%s at %s min", one.elements(), row[0])
            .hasValueSatisfying(found -> assertThat(found.distance(expected)).isLessThan(1));
      }
    }
  }

  @Test
  void givesNoPositionWhereACaseIsMeantToFail() throws IOException {
    List<Case> failing =
        nearEarthCases().stream().filter(c -> c.lastMin() < c.stopMin() - 1).toList();
    assertThat(failing).hasSize(4);
    for (Case one : failing) {
      assertThat(position(one, one.lastMin() + one.stepMin())).as(one.elements()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"33333", "33334"})
  void refusesTheElementsThatWereSpoiledOnPurpose(String number) throws IOException {
    String elements =
        Files.readAllLines(Fixtures.shared("data/SGP4-VER.TLE")).stream()
            .filter(line -> line.startsWith(number, 2))
            .collect(Collectors.joining("\n"));
    assertThatThrownBy(
            () -> OrbitFile.read(Fixtures.write(folder, "o.tle", elements), Instant.EPOCH))
        .hasMessageContaining("bad checksum");
  }

  private Optional<Vector3D> position(Case one, double minutes) {
    ElementSet set =
        OrbitFile.read(Fixtures.write(folder, "o.tle", one.elements()), Instant.EPOCH)
            .satellites()
            .get(0)
            .elementsAt(Instant.EPOCH);
    AbsoluteDate date = Earth.date(set.epoch()).shiftedBy(minutes * 60);
    return set.teme(date).map(state -> state.getPosition());
  }

  private static List<Case> nearEarthCases() throws IOException {
    List<String> lines =
        Files.readAllLines(Fixtures.shared("data/SGP4-VER.TLE")).stream()
            .filter(line -> !line.startsWith("#"))
            .toList();
    String[] outputs =
        Files.readString(Fixtures.shared("data/tcppver.out")).split("\\d+ xx\\s+", -1);
    List<Case> cases = new ArrayList<>();
    for (int i = 0; 2 * i < lines.size(); i++) {
      String second = lines.get(2 * i + 1);
      if (Double.parseDouble(second.substring(52, 63)) > DEEP_SPACE_REVOLUTIONS_A_DAY) {
        double[] times = numbers(second.substring(69), 3);
        List<double[]> rows =
            outputs[i + 1]
                .lines()
                .filter(row -> !row.isBlank())
                .map(row -> numbers(row, 4))
                .toList();
        cases.add(new Case(lines.get(2 * i) + "\n" + second, times[1], times[2], rows));
      }
    }
    return cases;
  }

  private static double[] numbers(String text, int count) {
    return Pattern.compile("\\s+")
        .splitAsStream(text.strip())
        .limit(count)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
