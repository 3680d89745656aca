package evenpass.simulator.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.simulator.output.Json;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts data, scripts and the chart library together in one file that needs no network. */
final class HtmlPage {
  private static final String ECHARTS = "META-INF/resources/webjars/echarts/5.3.1/";
  private static final List<String> SHARED_SCRIPTS = List.of("page.js", "chart.js", "snr.js");

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
      <title>Evenpass</title>
      """;

  private static final String BODY =
      """
      <body>
      <noscript>This report needs JavaScript. The CSV files beside it hold the results.</noscript>
      <main></main>
      """;

  private HtmlPage() {}

  /** Writes a page on which the scripts run in order, and find the data as {@code data}. */
  static void write(Record data, List<String> scripts, Writer out) throws IOException {
    out.write(HEAD);
    out.write("<style>\n" + own("report.css") + "</style>\n");
    out.write(BODY);
    out.write(
        "<script id=\"data\" type=\"application/json\">" + Json.forScript(data) + "</script>\n");
    script("/*\n" + library("NOTICE") + "*/" + library("dist/echarts.min.js"), out);
    for (String name : Stream.concat(SHARED_SCRIPTS.stream(), scripts.stream()).toList()) {
      script(own(name), out);
    }
    out.write("</body>\n</html>\n");
  }

  private static void script(String source, Writer out) throws IOException {
    out.write("<script>\n" + source + "</script>\n");
  }

  private static String own(String name) throws IOException {
    return read(name, HtmlPage.class.getResourceAsStream(name));
  }

  /** A class finds only its own module's resources, but its loader finds the WebJar's too. */
  private static String library(String name) throws IOException {
    return read(
        ECHARTS + name, HtmlPage.class.getClassLoader().getResourceAsStream(ECHARTS + name));
  }

  private static String read(String name, @Nullable InputStream resource) throws IOException {
    if (resource == null) {
      throw new FileNotFoundException(name + " is missing from the build");
    }
    try (resource) {
      return new String(resource.readAllBytes(), UTF_8);
    }
  }
}
