package evenpass.simulator.endtoend;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A headless Chromium, and what a reader would see in it. */
public final class Browser implements AutoCloseable {
  /** Axes and text are grey, so a coloured pixel below the legend can only be data. */
  private static final String DRAWN_CHARTS =
      """
      const isDrawn = (canvas) => {
        const top = canvas.height / 4;
        const rgba = canvas.getContext('2d').getImageData(0, top, canvas.width, 3 * top).data;
        let coloured = 0;
        for (let i = 0; i < rgba.length; i += 4) {
          const [r, g, b, alpha] = [rgba[i], rgba[i + 1], rgba[i + 2], rgba[i + 3]];
          if (alpha > 30 && Math.max(r, g, b) - Math.min(r, g, b) > 60) coloured++;
        }
        return coloured > 20;
      };
      return [...document.querySelectorAll('section')]
        .filter((section) => [...section.querySelectorAll('canvas')].some(isDrawn))
        .map((section) => section.id);
      """;

  private static final String TOOLTIPS =
      """
      const box = document.querySelector(`#${arguments[0]} .chart`);
      const chart = echarts.getInstanceByDom(box);
      return chart.getOption().series.flatMap((series, seriesIndex) =>
        series.silent ? [] : series.data.slice(0, 12).map((_, dataIndex) => {
          chart.dispatchAction({ type: 'showTip', seriesIndex, dataIndex });
          return box.querySelector('.tip')?.textContent ?? '';
        }));
      """;

  private final ChromeDriver driver;

  public Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Tools.require("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium won't start as root with its sandbox.
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    // Naming the driver keeps Selenium from downloading one.
    File program = Tools.require("chromedriver").toFile();
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(program).build(), options);
  }

  /** Opens a file with no network, and returns once it has been painted at this width. */
  public void open(Path page, int widthPx) {
    ChromiumNetworkConditions network = new ChromiumNetworkConditions();
    network.setOffline(true);
    driver.setNetworkConditions(network);
    setWidth(widthPx);
    driver.get(page.toUri().toString());
    driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
  }

  public void open(String url) {
    driver.get(url);
  }

  public void setWidth(int widthPx) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", widthPx, "height", 800, "deviceScaleFactor", 1, "mobile", false));
  }

  public WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Returns the ids of the sections whose chart shows data. */
  public List<String> drawnCharts() {
    return strings(driver.executeScript(DRAWN_CHARTS));
  }

  /** Points at the first few points of each series in a section, and returns what pops up. */
  public List<String> tooltips(String section) {
    return strings(driver.executeScript(TOOLTIPS, section));
  }

  /** Returns the text of each element that a CSS selector finds. */
  public List<String> texts(String selector) {
    return driver.findElements(By.cssSelector(selector)).stream().map(WebElement::getText).toList();
  }

  public boolean scrollsSideways() {
    return Boolean.TRUE.equals(
        driver.executeScript(
            "const page = document.documentElement; return page.scrollWidth > page.clientWidth"));
  }

  /** Returns the script errors and refused requests since the last call. */
  public List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static List<String> strings(Object list) {
    return ((List<?>) list).stream().map(String::valueOf).toList();
  }
}
