package evenpass.common.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ProtocolException;
import org.junit.jupiter.api.Test;

class JsonLineTest {
  @Test
  void aNumberBeyondALongMattersOnlyUnderAKeyThatIsRead() throws IOException {
    JsonLine line = JsonLine.parse("{\"serial\":123456789012345678901234,\"seq\":7}");

    assertThat(line.get("seq", Long.class)).isEqualTo(7);
    assertThatThrownBy(() -> line.get("serial", Long.class))
        .isInstanceOf(ProtocolException.class)
        .hasMessageContaining("serial has the wrong type");
  }
}
