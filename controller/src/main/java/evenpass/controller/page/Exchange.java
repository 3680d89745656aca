package evenpass.controller.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.sun.net.httpserver.HttpExchange;
import evenpass.common.error.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** One request to the page, and its response. */
final class Exchange {
  /** Ends a request with an error. */
  static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    private final int status;

    Refusal(int status, String cause) {
      super(cause);
      this.status = status;
    }
  }

  /** Loading the mapper is slow, so it is here, where only the first request loads it. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .addModule(new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance))
          // A bug must not pass for a client that has gone away.
          .disable(SerializationFeature.WRAP_EXCEPTIONS)
          // A response that fails halfway must not look whole.
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .build();

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
          + " frame-ancestors 'none'";

  private final HttpExchange http;

  Exchange(HttpExchange http) {
    this.http = http;
    setHeader("Content-Security-Policy", POLICY);
    setHeader("X-Content-Type-Options", "nosniff");
    setHeader("Cache-Control", "no-store");
  }

  String method() {
    return http.getRequestMethod();
  }

  /** Returns the path with its escapes undone. */
  String path() {
    return http.getRequestURI().getPath();
  }

  @Nullable String header(String name) {
    return http.getRequestHeaders().getFirst(name);
  }

  void setHeader(String name, String value) {
    http.getResponseHeaders().set(name, value);
  }

  /** Returns a parameter of the query, which is empty if it is missing. */
  String parameter(String name) {
    return Stream.ofNullable(http.getRequestURI().getRawQuery())
        .flatMap(Pattern.compile("&")::splitAsStream)
        .filter(pair -> pair.startsWith(name + "="))
        // The server reads each byte that is not escaped as one character.
        .map(pair -> new String(pair.getBytes(StandardCharsets.ISO_8859_1), UTF_8))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse("");
  }

  /** Returns a parameter that must be a whole number, if it is given. */
  int wholeNumber(String name, int otherwise) throws Refusal {
    String text = parameter(name);
    if (!text.matches("\\d{0,9}")) {
      throw new Refusal(
          HttpURLConnection.HTTP_BAD_REQUEST,
          name + " is " + Text.quote(text) + "; expected a whole number");
    }
    return text.isEmpty() ? otherwise : Integer.parseInt(text);
  }

  /** Sends a record, or a list or an iterator of them. */
  void sendJson(Object body) throws IOException {
    sendJson(HttpURLConnection.HTTP_OK, body);
  }

  void sendError(Refusal refusal) throws IOException {
    sendJson(refusal.status, Map.of("error", String.valueOf(refusal.getMessage())));
  }

  void sendFile(String type, InputStream content) throws IOException {
    try (content;
        OutputStream out = begin(HttpURLConnection.HTTP_OK, type + "; charset=utf-8")) {
      content.transferTo(out);
    }
  }

  private void sendJson(int status, Object body) throws IOException {
    try (JsonGenerator json = JSON.createGenerator(begin(status, "application/json"))) {
      JSON.writeValue(json, body);
      json.writeRaw('\n');
    }
  }

  /**
   * The body is streamed, so a large fleet takes no more memory. It is compressed if the client
   * allows that.
   */
  private OutputStream begin(int status, String type) throws IOException {
    setHeader("Content-Type", type);
    if (method().equals("HEAD")) {
      http.sendResponseHeaders(status, -1);
      return OutputStream.nullOutputStream();
    }
    boolean compresses = Objects.toString(header("Accept-Encoding"), "").contains("gzip");
    if (compresses) {
      setHeader("Content-Encoding", "gzip");
    }
    http.sendResponseHeaders(status, 0);
    return compresses ? new GZIPOutputStream(http.getResponseBody()) : http.getResponseBody();
  }
}
