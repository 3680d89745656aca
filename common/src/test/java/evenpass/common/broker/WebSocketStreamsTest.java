package evenpass.common.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The frames that proxies send and Mosquitto doesn't. */
class WebSocketStreamsTest {
  private static final HexFormat HEX = HexFormat.of();

  private final ByteArrayOutputStream sent = new ByteArrayOutputStream();

  @Test
  void joinsFragmentsOfEveryLengthAndAnswersAPingBetweenThem() throws IOException {
    InputStream in =
        reading("020101" + "89012a" + "007e000102" + "8a00" + "807f000000000000000103");
    assertThat(in.readNBytes(3)).containsExactly(1, 2, 3);
    byte[] pong = sent.toByteArray();
    assertThat(pong).hasSize(7).startsWith(0x8a, 0x81);
    assertThat(pong[6] ^ pong[2]).isEqualTo(0x2a);
  }

  @ParameterizedTest
  @CsvSource({"8800, closed", "810161, can't hold MQTT", "828100000000, malformed"})
  void saysWhyAFrameEndsTheConnection(String frame, String reason) {
    assertThatThrownBy(() -> reading(frame).read()).hasMessageContaining(reason);
  }

  @Test
  void goesOnAfterATimeoutInTheMiddleOfAHeader() throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket listener = new ServerSocket(0, 1, loopback);
        Socket client = new Socket(loopback, listener.getLocalPort());
        Socket server = listener.accept()) {
      InputStream in = new WebSocketStreams(client.getInputStream(), sent).input();
      server.getOutputStream().write(HEX.parseHex("827e00"));
      client.setSoTimeout(50);
      assertThatThrownBy(in::read).isInstanceOf(SocketTimeoutException.class);
      server.getOutputStream().write(HEX.parseHex("0107"));
      client.setSoTimeout(60_000);
      assertThat(in.read()).isEqualTo(7);
    }
  }

  private InputStream reading(String hex) {
    return new WebSocketStreams(new ByteArrayInputStream(HEX.parseHex(hex)), sent).input();
  }
}
