package evenpass.controller.operate;

import evenpass.common.error.Text;
import evenpass.common.message.ControllerStatus;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Serves {@code /metrics}. A scrape is answered even if the slot thread hangs. */
public final class MetricsServer implements AutoCloseable {

  private static final String PREFIX = "evenpass_";

  private final HTTPServer server;

  public MetricsServer(
      InetSocketAddress address, Supplier<ControllerStatus> status, IntSupplier problems)
      throws IOException {
    HttpTimeLimits.apply();
    PrometheusRegistry registry = new PrometheusRegistry();
    MultiCollector collector = () -> snapshots(status.get(), problems.getAsInt());
    registry.register(collector);
    try {
      server =
          HTTPServer.builder()
              .inetAddress(address.getAddress())
              .port(address.getPort())
              .registry(registry)
              .buildAndStart();
    } catch (IOException e) {
      throw new IOException(
          "can't serve metrics on port " + address.getPort() + ": " + Text.reason(e), e);
    }
  }

  @Override
  public void close() {
    server.close();
  }

  private static MetricSnapshots snapshots(ControllerStatus status, int problems) {
    Labels labels = Labels.of("beam", status.beam());
    List<MetricSnapshot> snapshots = new ArrayList<>();
    for (StatusFigure figure : StatusFigure.values()) {
      double value = status.figures().getOrDefault(figure.key(), 0.0);
      snapshots.add(
          figure.isCounter()
              ? counter(figure.key(), figure.meaning(), labels, value)
              : gauge(figure.key(), figure.meaning(), labels, value));
    }
    double ageS = (double) Math.max(0, System.currentTimeMillis() - status.sentMs()) / 1000;
    String ageHelp =
        "How old these figures are, which is over a few seconds only if the controller hangs";
    snapshots.add(gauge("status_age_s", ageHelp, labels, ageS));
    snapshots.add(
        gauge("problems", "The problems that the operator's page lists", labels, problems));
    return new MetricSnapshots(snapshots);
  }

  private static MetricSnapshot counter(String name, String help, Labels labels, double value) {
    var point = CounterDataPointSnapshot.builder().labels(labels).value(value).build();
    return CounterSnapshot.builder().name(PREFIX + name).help(help).dataPoint(point).build();
  }

  private static MetricSnapshot gauge(String name, String help, Labels labels, double value) {
    var point = GaugeDataPointSnapshot.builder().labels(labels).value(value).build();
    return GaugeSnapshot.builder().name(PREFIX + name).help(help).dataPoint(point).build();
  }
}
