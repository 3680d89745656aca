package evenpass.common.radiolink;

import static evenpass.common.radiolink.ReleasedPacketsTest.BEAM;
import static evenpass.common.radiolink.ReleasedPacketsTest.terminal;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.geometry.Vec;
import evenpass.common.message.Grant;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Sleep;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacketFormatsTest {
  private static final long LAST_MS = 4_102_444_800_000L;
  private static final int SIGNATURE_LESS_CHECKSUM_BYTES = 60;

  @Property(tries = 200, seed = "1")
  void anyBeaconComesBack(@ForAll long seed) throws Exception {
    Beacon beacon = someBeacon(new SplittableRandom(seed));

    Beacon read = BeaconFormat.reader(BEAM, null).read(BeaconFormat.write(beacon, BEAM, null));

    assertThat(read).isEqualTo(beacon);
  }

  /** The beacons have every number at its largest now and then, and slots from 1 ms. */
  @Property(tries = 300, seed = "1")
  void noBeaconIsLongerThanItsLimit(@ForAll long seed) {
    Beacon whole = someBeacon(new SplittableRandom(seed));

    Beacon fitted = BeaconFormat.fitted(whole);

    assertThat(signedBytes(fitted)).isLessThanOrEqualTo(Beacon.MAX_BYTES);
    assertThat(whole.open().slots()).endsWith(fitted.open().slots().toArray(Long[]::new));
    assertThat(fitted.open().slots()).isNotEmpty();
    assertThat(fitted.equals(whole)).isEqualTo(signedBytes(whole) <= Beacon.MAX_BYTES);
  }

  @ParameterizedTest
  @CsvSource({"250, 4", "50, 20", "10, 100", "1, 100"})
  void aGeostationaryBeaconAt30GigahertzFitsAndStillOpensSlots(int slotMs, int leastSlots)
      throws Exception {
    long first = LAST_MS / slotMs + 1;
    Beacon beacon =
        BeaconFormat.fitted(
            new Beacon(
                LAST_MS,
                LAST_MS / 1000,
                0,
                slotMs,
                slotMs * 100,
                1_000_000,
                new Beacon.SignalPathModel(
                    new SatelliteMotion(
                        new Vec(29_814_000, -29_814_000, 500_000), new Vec(3, 3, 40)),
                    30_000_000_000L,
                    10,
                    20),
                new Beacon.PowerRange(-150, 50, 0.001),
                new Beacon.OpenSlots(
                    LongStream.range(first, first + 1000 / slotMs).boxed().toList(),
                    1000,
                    4096,
                    Collections.nCopies(3, new Beacon.OpenFormat(20, 2304, -10)))));

    assertThat(BeaconFormat.write(beacon, BEAM, ReleasedPacketsTest.signingKey()))
        .hasSizeLessThanOrEqualTo(Beacon.MAX_BYTES)
        .hasSize(signedBytes(beacon));
    assertThat(beacon.open().slots()).hasSizeGreaterThanOrEqualTo(leastSlots);
  }

  @Property(tries = 200, seed = "1")
  void anyAnswerComesBackWhateverPadsIt(@ForAll long seed, @ForAll boolean hasKey)
      throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    int slotMs = random.nextInt(1, 1000);
    long sentMs = random.nextLong(1_000_000_000, LAST_MS);
    long slot = sentMs / slotMs;
    Receipt receipt =
        new Receipt(
            random.nextBoolean() ? 0 : slot - upTo(random, 1000),
            some(
                random,
                () ->
                    new Receipt.NumberRange(
                        upTo(random, 0xffff_ffffL), upTo(random, 0xffff_ffffL))),
            some(
                random,
                () ->
                    new Receipt.Part(
                        upTo(random, 0xffff_ffffL),
                        (int) upTo(random, 32_768),
                        (int) upTo(random, 32_768))));
    boolean namesSatellites = random.nextBoolean();
    Answer.StatusReply reply =
        new Answer.StatusReply(
            oneOf(random, Reply.Verdict.values()),
            oneOf(random, Obstacle.values()),
            some(random, () -> someAppointment(random, sentMs / 1000, namesSatellites)));
    Answer answer =
        new Answer(
            random.nextInt(0x10000),
            sentMs,
            random.nextBoolean() ? reply : null,
            random.nextBoolean() ? receipt : null,
            some(
                random,
                () ->
                    new Grant(
                        slot + upTo(random, 3000),
                        decibels(random),
                        1 + upTo(random, 1L << 40),
                        1,
                        (int) upTo(random, 0xffff),
                        0,
                        0)));
    AnswerFormat format =
        new AnswerFormat(terminal(hasKey), (int) upTo(random, 999_999), sentMs / 1000, slotMs);

    byte[] packet = padded(random, format.write(answer, 7));

    assertThat(format.read(packet, sentMs + random.nextInt(-32_000, 32_000), 7)).isEqualTo(answer);
  }

  @Property(tries = 200, seed = "1")
  void anyBurstComesBackWhateverPadsIt(
      @ForAll long seed, @ForAll boolean hasKey, @ForAll byte[] messages) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    Supplier<Long> optional =
        () -> random.nextBoolean() ? null : Long.valueOf(upTo(random, 0xffff_ffffL));
    ExtendedStatus status =
        new ExtendedStatus(
            new TerminalStatus(
                random.nextInt(0x10000),
                0,
                1000 * random.nextInt(1, 3601),
                TerminalStatus.State.READY,
                random.nextBoolean() ? null : Double.valueOf(decibels(random)),
                optional.get(),
                upTo(random, 1L << 40),
                upTo(random, 1L << 40),
                upTo(random, 1L << 40)),
            random.nextBoolean()
                ? null
                : new QueueStatus(
                    upTo(random, 1L << 62),
                    upTo(random, 0xffff_ffffL),
                    ReleasedPacketsTest.BURST.status().queue().overheadBits(),
                    upTo(random, 1L << 40),
                    optional.get(),
                    false),
            oneOf(random, Sleep.values()),
            false,
            optional.get());
    StatusBurst burst = new StatusBurst(status, random.nextInt(-2000, 2001) / 10.0, messages);

    byte[] packet = padded(random, burst.write(terminal(hasKey), 5, 6, 7));

    StatusBurst read = StatusBurst.read(packet, terminal(hasKey), 5, 6, 7);
    assertThat(read.status()).isEqualTo(status);
    assertThat(read.powerDbm()).isEqualTo(burst.powerDbm());
    assertThat(read.messages()).isEqualTo(messages);
  }

  private static int signedBytes(Beacon beacon) {
    return BeaconFormat.write(beacon, BEAM, null).length + SIGNATURE_LESS_CHECKSUM_BYTES;
  }

  private static Beacon someBeacon(SplittableRandom random) {
    int slotMs = 1 + (int) upTo(random, 999);
    long sentMs = upTo(random, LAST_MS);
    long first = sentMs / slotMs + 1;
    List<Long> slots =
        LongStream.range(first, first + 3000 / slotMs)
            .filter(slot -> slot == first || random.nextBoolean())
            .boxed()
            .toList();
    Supplier<Double> speed = () -> random.nextInt(-110_000, 110_000) * 0.1;
    Beacon.SignalPathModel path =
        new Beacon.SignalPathModel(
            new SatelliteMotion(
                new Vec(
                    6_500_000 + (double) upTo(random, 36_000_000),
                    (double) -upTo(random, 42_000_000),
                    (double) upTo(random, 42_000_000)),
                new Vec(speed.get(), speed.get(), speed.get())),
            upTo(random, 300_000_000_000L),
            random.nextInt(-90, 91),
            decibels(random));
    return new Beacon(
        sentMs,
        sentMs / 1000,
        (int) upTo(random, 999_999_999),
        slotMs,
        (int) upTo(random, slotMs * 1000L - 1),
        1 + upTo(random, 1_000_000_000_000L),
        random.nextInt(4) == 0 ? null : path,
        new Beacon.PowerRange(
            decibels(random), decibels(random), (double) (1 + upTo(random, 100_000)) / 1000),
        new Beacon.OpenSlots(
            slots,
            random.nextInt(1, 3001),
            1 + (double) upTo(random, 1_000_000) / 16,
            Stream.generate(
                    () ->
                        new Beacon.OpenFormat(
                            (int) upTo(random, 127),
                            1 + upTo(random, 1_000_000),
                            random.nextInt(-60, 60)))
                .limit(random.nextInt(1, 4))
                .toList()));
  }

  private static Appointment someAppointment(
      SplittableRandom random, long nowS, boolean namesSatellite) {
    long fromS = nowS - 600 + upTo(random, 1_000_000);
    long wakeS = fromS + upTo(random, 600);
    return new Appointment(
        fromS,
        wakeS,
        wakeS + upTo(random, 86_400),
        namesSatellite ? 1 + (int) upTo(random, 999_999) : 0,
        namesSatellite ? upTo(random, 30_000_000_000L) : 0);
  }

  /** Small numbers and the largest are as likely as the others. */
  private static long upTo(SplittableRandom random, long most) {
    return random.nextInt(3) == 0
        ? most
        : random.nextLong(most + 1)
            >> random.nextInt(Long.SIZE - Long.numberOfLeadingZeros(most) + 1);
  }

  private static double decibels(SplittableRandom random) {
    return random.nextInt(-200_000, 200_001) / 1000.0;
  }

  private static <T> List<T> some(SplittableRandom random, Supplier<T> item) {
    return Stream.generate(item).limit(random.nextInt(4)).toList();
  }

  private static <T> T oneOf(SplittableRandom random, T[] all) {
    return all[random.nextInt(all.length)];
  }

  private static byte[] padded(SplittableRandom random, byte[] packet) {
    return Arrays.copyOf(packet, packet.length + random.nextInt(3));
  }
}
