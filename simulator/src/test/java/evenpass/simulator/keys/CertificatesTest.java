package evenpass.simulator.keys;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.link.keys.Pem;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CertificatesTest {
  @TempDir Path folder;

  @Test
  void opensslAcceptsTheBrokerUnderEachOfItsNamesAndNoOther() throws Exception {
    BrokerAddress address =
        new BrokerAddress(List.of("broker.test", "mqtt_broker", "127.0.0.1", "::1"), 8883);
    new KeyFolder(folder).update(UnaryOperator.identity(), address, null);
    assertThat(verify("-verify_hostname", "broker.test")).isZero();
    assertThat(verify("-verify_hostname", "mqtt_broker")).isZero();
    assertThat(verify("-verify_ip", "127.0.0.1")).isZero();
    assertThat(verify("-verify_ip", "::1")).isZero();
    assertThat(verify("-verify_hostname", "other.test")).isNotZero();
  }

  @Test
  void onlyTheAuthorityMaySignAndBothLastThirtyYears() throws Exception {
    new KeyFolder(folder).update(UnaryOperator.identity(), null, null);
    X509Certificate authority = (X509Certificate) Pem.certificate(folder.resolve("ca.crt"));
    X509Certificate broker =
        (X509Certificate) Pem.certificate(folder.resolve("mosquitto/broker.pem"));
    assertThat(authority.getBasicConstraints()).isZero();
    assertThat(broker.getBasicConstraints()).isNegative();
    assertThat(List.of(authority, broker))
        .extracting(
            c -> Duration.between(c.getNotBefore().toInstant(), c.getNotAfter().toInstant()))
        .containsOnly(Duration.ofDays(30 * 365));
  }

  @Test
  void thePagesCertificateIsShortEnoughForSafari() throws Exception {
    KeyFolder keys = new KeyFolder(folder);
    keys.update(UnaryOperator.identity(), null, BrokerAddress.LOCAL.names());
    X509Certificate page = (X509Certificate) Pem.certificate(keys.pageCertificate());
    assertThat(Duration.between(page.getNotBefore().toInstant(), page.getNotAfter().toInstant()))
        .isBetween(Duration.ofDays(730), Duration.ofDays(824));
  }

  @ParameterizedTest
  @CsvSource({
    "page.test, page.test, true",
    "::1, ::1, true",
    "192.0.2.1, 192.0.2.1, true",
    "page.test, bank.test, false",
    "page.test, 192.0.2.1, false",
    "page.test, ::1, false",
    "192.0.2.1, bank.test, false",
    "192.0.2.1, 192.0.2.2, false"
  })
  void theAuthorityForBrowsersVouchesOnlyForThePagesHosts(
      String page, String signed, boolean isAccepted) throws Exception {
    KeyFolder keys = new KeyFolder(folder);
    keys.update(UnaryOperator.identity(), new BrokerAddress(List.of(signed), 8883), null);
    keys.update(same -> same, null, new HostNames(List.of(page)));
    String option = signed.endsWith(".test") ? "-verify_hostname" : "-verify_ip";
    assertThat(verify("http-ca.crt", option, signed) == 0).isEqualTo(isAccepted);
  }

  private int verify(String option, String name) throws Exception {
    return verify("ca.crt", option, name);
  }

  private int verify(String authority, String option, String name) throws Exception {
    try (Program openssl =
        Program.start(
            folder,
            Tools.require("openssl"),
            "verify",
            "-x509_strict",
            "-purpose",
            "sslserver",
            "-CAfile",
            authority,
            option,
            name,
            "mosquitto/broker.pem")) {
      return openssl.exit();
    }
  }
}
