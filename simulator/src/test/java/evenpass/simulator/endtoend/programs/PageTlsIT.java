package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.common.keys.Credential;
import evenpass.controller.link.ListenAddress;
import evenpass.controller.page.PageAccess;
import evenpass.controller.runtime.Flight;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page over TLS, read by curl. Its JVM looks names up in a file, and not in DNS. */
@Tag("slow")
class PageTlsIT {
  @TempDir private Path folder;
  private SecureFleet fleet;
  private Path certificate;
  private Program controller;

  /** Secures the page as it is beyond loopback, where a test must not listen. */
  public static void main(String[] args) throws IOException {
    Path keys = Path.of(args[0]);
    PageAccess page =
        new PageAccess(
            ListenAddress.parse("--http", "0"), keys.resolve(PageAccess.CERTIFICATE_FILE));
    try (Flight flight = PageAccessIT.fly(keys, page)) {
      System.out.println(flight.pageUrl().orElseThrow());
      flight.controller().core().ended().join();
    }
  }

  @BeforeEach
  void start() throws Exception {
    fleet = new SecureFleet(folder, BrokerAddress.LOCAL);
    KeyFolder keys = new KeyFolder(fleet.keys);
    keys.update(same -> same, null, BrokerAddress.LOCAL.names());
    certificate = keys.pageCertificate();
    controller =
        Program.start(
            folder,
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Djdk.net.hosts.file="
                + Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n"),
            "-cp",
            System.getProperty("java.class.path"),
            PageTlsIT.class.getName(),
            fleet.keys);
    controller.awaitOutput("/\n");
  }

  @AfterEach
  void stop() {
    if (controller != null) {
      controller.close();
    }
  }

  @Test
  void answersWhileEveryLookupOfANameHangs() throws Exception {
    Files.delete(folder.resolve("hosts"));
    run("mkfifo", "hosts");
    assertThat(overview("http-ca.crt")).contains("\"figures\"");
    assertThat(overview("ca.crt")).contains("\"figures\"");
  }

  @Test
  void warnsOfTheEndOfItsCertificateAndTakesUpANewOne() throws Exception {
    assertThat(overview("http-ca.crt")).doesNotContain("certificate");
    run(
        Tools.require("openssl"),
        "req",
        "-x509",
        "-key",
        certificate,
        "-CA",
        fleet.keys.resolve("ca-private.pem"),
        "-days=30",
        "-subj=/CN=page",
        "-addext=subjectAltName=IP:127.0.0.1",
        "-out=short.pem");
    String own = Files.readString(certificate);
    Path ending = folder.resolve("short.pem");
    Files.writeString(
        ending, Files.readString(ending) + own.substring(own.lastIndexOf("-----BEGIN")));
    Files.move(ending, certificate, StandardCopyOption.REPLACE_EXISTING);
    controller.awaitLog("is valid only until");
    assertThat(overview("http-ca.crt")).contains("The page's certificate is valid only until");

    Files.copy(fleet.keys.resolve("http-ca.crt"), fleet.keys.resolve("trusted.crt"));
    new KeyFolder(fleet.keys).update(same -> same, null, BrokerAddress.LOCAL.names());
    await().atMost(Program.PATIENCE).until(() -> !overview("trusted.crt").contains("certificate"));
  }

  private String overview(String authority) throws Exception {
    Credential operator = fleet.credential(Credential.OPERATOR);
    return run(
        Tools.require("curl"),
        "-sSf",
        "--noproxy",
        "*",
        "--cacert",
        fleet.keys.resolve(authority),
        "-u",
        operator.account() + ":" + operator.password(),
        controller.lines().get(0) + "api/overview");
  }

  private String run(Object... command) throws Exception {
    try (Program program = Program.start(folder, command)) {
      assertThat(program.exit()).as(program.errors()).isZero();
      return String.join("\n", program.lines());
    }
  }
}
