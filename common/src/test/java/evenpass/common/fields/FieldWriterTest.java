package evenpass.common.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FieldWriterTest {
  @Property(seed = "1", tries = 200)
  void appendingFieldsGivesTheSameBytesAsWritingThemAtOnce(
      @ForAll boolean isCbor, @ForAll @Size(max = 21) List<Long> values) {
    Consumer<FieldWriter> added =
        out -> {
          for (int i = 0; i < values.size(); i++) {
            out.optionalNumber("added" + i, values.get(i) % 3);
          }
        };
    FieldWriter whole = start(isCbor);
    added.accept(whole);
    assertThat(FieldWriter.append(start(isCbor).bytes(), added)).isEqualTo(whole.bytes());
  }

  @Test
  void refusesToAppendMoreFieldsThanTheArraysHeaderCanState() {
    Consumer<FieldWriter> tooMany = out -> IntStream.range(0, 22).forEach(i -> out.put("a" + i, i));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FieldWriter.append(start(true).bytes(), tooMany));
  }

  private static FieldWriter start(boolean isCbor) {
    return new FieldWriter(isCbor).put("version", 1).put("beam", "north");
  }
}
