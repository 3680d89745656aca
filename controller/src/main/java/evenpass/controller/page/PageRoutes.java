package evenpass.controller.page;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.Text;
import evenpass.controller.page.Exchange.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers each path of the operator's page with a file or with JSON. docs/page.md lists them. */
record PageRoutes(List<Monitor> monitors) {
  private static final String TERMINALS = "/api/terminals";
  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
  private static final int SNAPSHOT_WAIT_S = 5;

  void respond(Exchange exchange) throws IOException, Refusal {
    String path = exchange.path();
    switch (path) {
      case "/", "/index.html" -> exchange.sendFile("text/html", resource("/index.html"));
      case "/page.css" -> exchange.sendFile("text/css", resource(path));
      case "/page.js", "/words.js", "/overview.js", "/map.js", "/terminals.js" ->
          exchange.sendFile("text/javascript", resource(path));
      case "/coasts.json" -> {
        exchange.setHeader("Cache-Control", "private, max-age=604800");
        exchange.sendJson(MapJson.coasts());
      }
      case "/api/overview" ->
          exchange.sendJson(OverviewJson.of(snapshot(exchange), monitor(exchange), monitors));
      case "/api/map" -> exchange.sendJson(MapJson.of(snapshot(exchange)));
      case TERMINALS, TERMINALS + "/" -> sendTerminals(exchange);
      default -> {
        if (!path.startsWith(TERMINALS + "/")) {
          throw notFound("there is nothing at this path; try / or " + TERMINALS);
        }
        sendTerminal(exchange, path.substring(TERMINALS.length() + 1));
      }
    }
  }

  private static InputStream resource(String path) {
    return requireNonNull(PageRoutes.class.getResourceAsStream(path.substring(1)));
  }

  private static Refusal notFound(String cause) {
    return new Refusal(HttpURLConnection.HTTP_NOT_FOUND, cause);
  }

  private void sendTerminals(Exchange exchange) throws IOException, Refusal {
    String search = folded(exchange.parameter("search"));
    String state = exchange.parameter("state").toLowerCase(Locale.ROOT);
    List<String> states = Stream.of(TerminalState.values()).map(TerminalState::word).toList();
    if (!state.isEmpty() && !states.contains(state)) {
      throw new Refusal(
          HttpURLConnection.HTTP_BAD_REQUEST,
          "state is " + Text.quote(state) + "; expected one of " + String.join(", ", states));
    }
    FleetSnapshot snapshot = snapshot(exchange);
    int[] found =
        IntStream.range(0, snapshot.terminals().size())
            .filter(t -> search.isEmpty() || folded(snapshot.id(t)).contains(search))
            .filter(t -> state.isEmpty() || snapshot.explain(t).state().word().equals(state))
            .toArray();
    IntStream shown =
        IntStream.of(found)
            .skip(exchange.wholeNumber("offset", 0))
            .limit(exchange.wholeNumber("limit", found.length));
    exchange.setHeader("X-Total-Count", String.valueOf(found.length));
    // An iterator makes each terminal's record only as it is sent.
    exchange.sendJson(shown.mapToObj(terminal -> TerminalJson.of(snapshot, terminal)).iterator());
  }

  /**
   * Returns a text in lower case and without accents. Unicode doesn't decompose the letters with a
   * stroke, so those are replaced by name.
   */
  private static String folded(String text) {
    return ACCENTS
        .matcher(Normalizer.normalize(text, Normalizer.Form.NFD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT)
        .replace('ø', 'o')
        .replace('ł', 'l')
        .replace('đ', 'd');
  }

  private void sendTerminal(Exchange exchange, String id) throws IOException, Refusal {
    FleetSnapshot snapshot = snapshot(exchange);
    int terminal =
        snapshot
            .indexOf(id)
            .orElseThrow(() -> notFound("the roster has no terminal " + Text.quote(id)));
    exchange.sendJson(TerminalJson.of(snapshot, terminal));
  }

  private Monitor monitor(Exchange exchange) throws Refusal {
    String name = exchange.parameter("satellite");
    return monitors.stream()
        .filter(monitor -> name.isEmpty() || monitor.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> notFound("there is no satellite " + Text.quote(name) + " here"));
  }

  private FleetSnapshot snapshot(Exchange exchange) throws InterruptedIOException, Refusal {
    try {
      FleetSnapshot snapshot = monitor(exchange).snapshot().get(SNAPSHOT_WAIT_S, TimeUnit.SECONDS);
      snapshot.forgetPast();
      return snapshot;
    } catch (TimeoutException e) {
      throw new Refusal(HttpURLConnection.HTTP_UNAVAILABLE, "the controller is too busy to answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the controller is stopping");
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }
}
