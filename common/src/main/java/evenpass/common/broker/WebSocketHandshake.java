package evenpass.common.broker;

import static java.nio.charset.StandardCharsets.US_ASCII;

import evenpass.common.error.Text;
import evenpass.common.keys.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketException;
import java.net.URI;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Pattern;

/** The client's opening handshake of RFC 6455, for the subprotocol {@code mqtt}. */
final class WebSocketHandshake {
  private static final String ACCEPT_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
  private static final String END_OF_HEAD = "\r\n\r\n";
  private static final int MAX_HEAD_BYTES = 16_384;
  private static final int KEY_BYTES = 16;
  private static final SecureRandom RANDOM = new SecureRandom();

  private WebSocketHandshake() {}

  static void perform(URI url, InputStream in, OutputStream out) throws IOException {
    byte[] nonce = new byte[KEY_BYTES];
    RANDOM.nextBytes(nonce);
    String key = Base64.getEncoder().encodeToString(nonce);
    String request =
        String.join(
            "\r\n",
            "GET " + url.getRawPath() + " HTTP/1.1",
            "Host: " + url.getRawAuthority(),
            "Upgrade: websocket",
            "Connection: Upgrade",
            "Sec-WebSocket-Key: " + key,
            "Sec-WebSocket-Protocol: mqtt",
            "Sec-WebSocket-Version: 13");
    out.write((request + END_OF_HEAD).getBytes(US_ASCII));
    out.flush();

    String head = readHead(in);
    String status = head.substring(0, head.indexOf("\r\n"));
    if (!status.startsWith("HTTP/1.1 101")) {
      throw new IOException(
          "it has no WebSocket at " + url.getRawPath() + ", and answers " + Text.quote(status));
    }
    String accept = "\r\n(?i:Sec-WebSocket-Accept):\\s*" + Pattern.quote(acceptValue(key));
    if (!Pattern.compile(accept).matcher(head).find()) {
      throw new IOException("its WebSocket handshake has a wrong Sec-WebSocket-Accept");
    }
  }

  /** Reads a byte at a time, so that the first frame stays in the stream. */
  private static String readHead(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf(END_OF_HEAD, head.length() - END_OF_HEAD.length()) < 0) {
      int next;
      try {
        next = in.read();
      } catch (SocketException reset) {
        next = -1; // A plain MQTT listener hangs up with the request unread.
      }
      if (next < 0 || head.length() == MAX_HEAD_BYTES) {
        throw new IOException(
            "it doesn't answer as a WebSocket; check the port, and the scheme of the URL");
      }
      head.append((char) next);
    }
    return head.toString();
  }

  private static String acceptValue(String key) {
    return Base64.getEncoder().encodeToString(Hashes.digest("SHA-1", key + ACCEPT_SUFFIX));
  }
}
