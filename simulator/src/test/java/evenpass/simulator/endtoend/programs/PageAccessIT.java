package evenpass.simulator.endtoend.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.common.keys.Credential;
import evenpass.controller.Controller;
import evenpass.controller.link.ListenAddress;
import evenpass.controller.link.keys.Pem;
import evenpass.controller.page.PageAccess;
import evenpass.controller.runtime.ControllerThreads;
import evenpass.controller.runtime.Flight;
import evenpass.controller.runtime.FlightSettings;
import evenpass.controller.runtime.LinkSettings;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyFolder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page's JSON, and who may read it. */
@Tag("slow")
class PageAccessIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient plain = HttpClient.newHttpClient();
  @TempDir private Path folder;

  @Test
  void givesEachTerminalAsJsonAndChangesNothing() throws Exception {
    SecureFleet fleet = new SecureFleet(folder, BrokerAddress.LOCAL);
    try (Controller controller =
        fleet.controller().listen("coaps://127.0.0.1:0").http("0").start()) {
      String page = controller.pageUrl().orElseThrow();
      assertThat(page).startsWith("http://127.0.0.1:");
      assertThat(json(page + "api/terminals").findValuesAsText("id"))
          .containsExactly(
              SecureFleet.AWKWARD, SecureFleet.OTHER, SecureFleet.REVOKED, SecureFleet.DOOMED);
      String awkward = URLEncoder.encode(SecureFleet.AWKWARD, UTF_8).replace("+", "%20");
      assertThat(json(page + "api/terminals/" + awkward).get("id").asText())
          .isEqualTo(SecureFleet.AWKWARD);
      JsonNode revoked = json(page + "api/terminals?state=unauthorized");
      assertThat(revoked.findValuesAsText("why")).containsExactly("Its key has been revoked.");
      assertThat(json(page + "api/terminals?search=O&offset=1&limit=1").findValuesAsText("id"))
          .containsExactly(SecureFleet.REVOKED);

      assertThat(json(page + "api/terminals?search=ile+1").findValuesAsText("id"))
          .containsExactly(SecureFleet.AWKWARD);
      assertThat(json(page + "api/terminals?search=%C3%98THER").findValuesAsText("id"))
          .containsExactly(SecureFleet.OTHER);

      assertThat(send(plain, request(page + "api/terminals/nobody")).statusCode()).isEqualTo(404);
      assertThat(json(page + "api/terminals?limit=-1").get("error").asText()).contains("limit");
      assertThat(send(plain, request(page + "../PageServer.class")).statusCode()).isEqualTo(404);
      assertThat(send(plain, request(page + "api/terminals/other").DELETE()).statusCode())
          .isEqualTo(405);
    }
  }

  @Test
  void onLoopbackItRefusesTheNameOfAWebSite() throws Exception {
    try (Controller controller =
            Controller.builder().listen("coap://127.0.0.1:0").http("0").start();
        Socket socket =
            new Socket(
                InetAddress.getLoopbackAddress(),
                URI.create(controller.pageUrl().orElseThrow()).getPort())) {
      socket
          .getOutputStream()
          .write("GET /api/terminals HTTP/1.0\r\nHost: site.test\r\n\r\n".getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void beyondLoopbackItNeedsACertificateOrInsecure() throws Exception {
    InetSocketAddress everywhere = new InetSocketAddress(8080);
    Path keys = new SecureFleet(folder, BrokerAddress.LOCAL).keys;
    assertThatThrownBy(() -> PageAccess.of(everywhere, null, false))
        .hasMessageContainingAll("--keys", "--insecure");
    assertThatThrownBy(() -> PageAccess.of(everywhere, keys, false))
        .hasMessageContaining("--http-host");
    assertThat(PageAccess.of(everywhere, null, true).certificate()).isNull();
    assertThat(PageAccess.of(everywhere, keys, true).certificate()).isNull();

    try (Program program = Program.evenpass(folder, "keys", "--http-host", "localhost")) {
      assertThat(program.exit()).isZero();
    }
    assertThat(PageAccess.of(everywhere, keys, true).certificate()).isRegularFile();
  }

  @Test
  void besideTheMetricsItStillDropsAClientThatStalls() throws Exception {
    int port = Tools.freeTcpPort();
    try (Program controller =
        Program.evenpass(
            folder,
            "controller",
            "--listen",
            "coap://127.0.0.1:0",
            "--metrics",
            Tools.freeTcpPort(),
            "--http",
            port)) {
      controller.awaitLog("serving");
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
        socket.setSoTimeout(45_000); // Prometheus's own limit is a minute.
        socket.getOutputStream().write("GET / HTTP/1.1\r\n".getBytes(UTF_8));
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
      }
    }
  }

  /** The page is secured as it is beyond loopback, where a test must not listen. */
  @Test
  void withTlsOnlyTheOperatorsKeyInForceOpensIt() throws Exception {
    SecureFleet fleet = new SecureFleet(folder, BrokerAddress.LOCAL);
    KeyFolder files = new KeyFolder(fleet.keys);
    files.update(same -> same, null, BrokerAddress.LOCAL.names());
    Path certificate = files.pageCertificate();
    Credential operator = fleet.credential(Credential.OPERATOR);
    HttpClient client =
        HttpClient.newBuilder().sslContext(trusting(fleet.keys.resolve("ca.crt"))).build();
    try (Flight flight =
        fly(fleet.keys, new PageAccess(ListenAddress.parse("--http", "0"), certificate))) {
      String url = flight.pageUrl().orElseThrow() + "api/terminals";
      assertThat(url).startsWith("https://");
      assertThat(send(client, request(url)).statusCode()).isEqualTo(401);
      assertThat(send(client, loggedIn(url, fleet.credential(SecureFleet.OTHER))).statusCode())
          .isEqualTo(401);
      assertThat(send(client, loggedIn(url, operator)).body()).contains("It has no key");

      files.update(all -> all.issuing(List.of(Credential.OPERATOR)), null, null);
      await()
          .atMost(Program.PATIENCE)
          .until(() -> send(client, loggedIn(url, operator)).statusCode() == 401);
      assertThat(send(client, loggedIn(url, fleet.credential(Credential.OPERATOR))).statusCode())
          .isEqualTo(200);
    }
  }

  static Flight fly(Path keys, PageAccess page) throws IOException {
    LinkSettings link = new LinkSettings();
    link.listen("coaps://127.0.0.1:0");
    FlightSettings settings = new FlightSettings();
    settings.overrides = run -> run.withScheduler("paper");
    settings.keys = keys;
    settings.page = page;
    return Flight.start(settings, ControllerThreads.real(), link::link, link::ledgerLink);
  }

  private static SSLContext trusting(Path authority) throws Exception {
    KeyStore anchors = KeyStore.getInstance("JKS");
    anchors.load(null, null);
    anchors.setCertificateEntry("ca", Pem.certificate(authority));
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(anchors);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  private static HttpRequest.Builder loggedIn(String url, Credential key) {
    return request(url)
        .header(
            "Authorization",
            "Basic "
                + Base64.getEncoder()
                    .encodeToString((key.account() + ":" + key.password()).getBytes(UTF_8)));
  }

  private JsonNode json(String url) throws Exception {
    return JSON.readTree(send(plain, request(url)).body());
  }

  private static HttpRequest.Builder request(String url) {
    return HttpRequest.newBuilder(URI.create(url)).timeout(Program.PATIENCE);
  }

  private static HttpResponse<String> send(HttpClient client, HttpRequest.Builder request)
      throws Exception {
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
