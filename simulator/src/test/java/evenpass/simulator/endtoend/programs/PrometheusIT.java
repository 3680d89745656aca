package evenpass.simulator.endtoend.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The controller's metrics, in each format that a scraper may ask for. */
@Tag("slow")
class PrometheusIT {
  private static final String METRIC = "evenpass_terminals_present";

  @TempDir static Path folder;
  private static int port;
  private static Program controller;

  @BeforeAll
  static void start() throws IOException {
    port = Tools.freeTcpPort();
    controller =
        Program.evenpass(folder, "controller", "--listen", "coap://127.0.0.1:0", "--metrics", port);
    controller.awaitLog("serving");
  }

  @AfterAll
  static void stop() {
    controller.close();
  }

  /** With native histograms, Prometheus asks for protobuf first. */
  @ParameterizedTest
  @ValueSource(strings = {"", "native-histograms"})
  void aRealPrometheusStoresTheMetrics(String feature, @TempDir Path site) throws IOException {
    Files.writeString(
        site.resolve("prometheus.yml"),
        """
        global: {scrape_interval: 1s}
        scrape_configs:
          - job_name: evenpass
            static_configs: [{targets: ['127.0.0.1:%d']}]
        """
            .formatted(port));
    int own = Tools.freeTcpPort();
    try (Program prometheus =
        Program.start(
            site,
            Tools.require("prometheus"),
            "--config.file=prometheus.yml",
            "--storage.tsdb.path=data",
            "--web.listen-address=127.0.0.1:" + own,
            "--enable-feature=" + feature)) {
      prometheus.awaitLog("ready to receive web requests");
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(body(get(own, "/api/v1/query?query=" + METRIC)))
                      .contains(METRIC, "\"beam\":\"0\""));
    }
    assertThat(controller.errors()).doesNotContain("Exception", "\tat ");
  }

  @ParameterizedTest
  @CsvSource({
    "*/*, text/plain",
    "application/openmetrics-text;version=1.0.0, application/openmetrics-text",
    "application/vnd.google.protobuf;proto=io.prometheus.client.MetricFamily;encoding=delimited,"
        + " application/vnd.google.protobuf"
  })
  void answersInTheFormatThatIsAskedFor(String accept, String type) throws IOException {
    HttpURLConnection scrape = get(port, "/metrics");
    scrape.setRequestProperty("Accept", accept);
    assertThat(body(scrape)).contains(METRIC);
    assertThat(scrape.getContentType()).startsWith(type);
  }

  private static HttpURLConnection get(int port, String path) throws IOException {
    return (HttpURLConnection)
        URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
  }

  private static String body(HttpURLConnection request) throws IOException {
    try (InputStream in = request.getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
