package evenpass.common.burst;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.keys.Credential;
import evenpass.common.message.MalformedMessageException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BurstFormatTest {
  private static final long QUEUE = 0xabcdef012345L;
  private static final long SLOT_START_MS = 1_800_000_000_050L;
  private static final BurstKey KEY = key("000102030405060708090a0b0c0d0e0f");
  private static final BurstFormat PLAIN = new BurstFormat(QUEUE, BurstCheck.NONE);
  private static final BurstFormat SUMMED = new BurstFormat(QUEUE, BurstCheck.CHECKSUM);
  private static final BurstFormat KEYED = new BurstFormat(QUEUE, KEY);
  private static final List<Fragment> FRAGMENTS =
      List.of(
          new Fragment(70_002, 300, "tail".getBytes(UTF_8), true),
          new Fragment(70_000, 0, new byte[0], true),
          new Fragment(79_000, 0, "head".getBytes(UTF_8), false));

  /**
   * The files were made from the layout in docs/messages.md, without this code. They never change.
   */
  @ParameterizedTest
  @CsvSource({"version-1.bin, false", "version-1-with-tag.bin, true"})
  void readsAndWritesTheReleasedBursts(String name, boolean hasKey) throws Exception {
    byte[] released = Files.readAllBytes(Path.of("src/test/resources/released/bursts", name));
    BurstFormat format = hasKey ? KEYED : PLAIN;
    assertThat(format.write(FRAGMENTS, SLOT_START_MS)).isEqualTo(released);
    assertThat(format.read(released, SLOT_START_MS))
        .usingRecursiveComparison()
        .isEqualTo(FRAGMENTS);
  }

  @Test
  void aChecksumIsPaddingToAControllerThatKnowsOfNone() throws Exception {
    byte[] released =
        Files.readAllBytes(
            Path.of("src/test/resources/released/bursts/version-1-with-checksum.bin"));
    assertThat(SUMMED.write(FRAGMENTS, SLOT_START_MS)).isEqualTo(released);
    for (BurstFormat reader : List.of(SUMMED, PLAIN)) {
      assertThat(reader.read(released, SLOT_START_MS))
          .usingRecursiveComparison()
          .isEqualTo(FRAGMENTS);
    }
  }

  @Property(tries = 100, seed = "1")
  void anyFragmentsTakeFourBytesEachAndComeBackWhateverPadsThem(
      @ForAll long seed, @ForAll boolean hasKey, @ForAll byte[] padding) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    long base = random.nextLong(BurstFormat.LAST_NUMBER - BurstFormat.NUMBER_WINDOW);
    List<Fragment> fragments = new ArrayList<>();
    for (int left = random.nextInt(6); left > 0; left--) {
      byte[] data =
          new byte[random.nextInt(20) == 0 ? BurstFormat.MAX_MESSAGE_BYTES : random.nextInt(50)];
      random.nextBytes(data);
      int offset =
          fragments.isEmpty() && data.length > 0
              ? random.nextInt(BurstFormat.MAX_MESSAGE_BYTES - data.length + 1)
              : 0;
      fragments.add(
          new Fragment(
              base + random.nextInt(BurstFormat.NUMBER_WINDOW),
              offset,
              data,
              random.nextBoolean()));
    }
    BurstFormat format = hasKey ? KEYED : PLAIN;
    byte[] burst = format.write(fragments, SLOT_START_MS);

    assertThat(burst)
        .hasSize((hasKey ? 20 : 8) + fragments.stream().mapToInt(f -> 4 + f.data().length).sum());
    byte[] padded =
        ByteBuffer.allocate(burst.length + padding.length).put(burst).put(padding).array();
    assertThat(format.read(padded, SLOT_START_MS))
        .usingElementComparator(
            Comparator.comparingLong(Fragment::number)
                .thenComparingInt(Fragment::offset)
                .thenComparing(Fragment::isLast)
                .thenComparing(Fragment::data, Arrays::compare))
        .isEqualTo(fragments);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void refusesABurstWithAnyBitChanged(boolean hasKey) {
    BurstFormat format = hasKey ? KEYED : SUMMED;
    byte[] burst = format.write(FRAGMENTS, SLOT_START_MS);
    for (int bit = 0; bit < Byte.SIZE * burst.length; bit++) {
      byte[] changed = burst.clone();
      changed[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      assertRefused(format, changed);
    }
  }

  @Test
  void aChecksumRefusesABurstOfAnotherSlotOrQueue() {
    assertRefused(SUMMED, SUMMED.write(FRAGMENTS, SLOT_START_MS - 50));
    assertRefused(
        SUMMED, new BurstFormat(QUEUE + 1, BurstCheck.CHECKSUM).write(FRAGMENTS, SLOT_START_MS));
  }

  @Test
  void refusesABurstOfAnotherSlotQueueOrKeyOrOfNone() {
    assertRefused(KEYED, KEYED.write(FRAGMENTS, SLOT_START_MS - 50));
    assertRefused(KEYED, new BurstFormat(QUEUE + 1, KEY).write(FRAGMENTS, SLOT_START_MS));
    assertRefused(
        KEYED, new BurstFormat(QUEUE, key("f".repeat(32))).write(FRAGMENTS, SLOT_START_MS));
    assertRefused(KEYED, Arrays.copyOf(PLAIN.write(FRAGMENTS, SLOT_START_MS), 100));
  }

  @Test
  void refusesABurstThatIsCutShort() {
    byte[] burst = PLAIN.write(FRAGMENTS, SLOT_START_MS);
    for (int length = 0; length < burst.length; length++) {
      assertRefused(PLAIN, Arrays.copyOf(burst, length));
    }
  }

  @Test
  void refusesAMessageBeyondTheLimits() {
    assertRefused(PLAIN, PLAIN.write(List.of(new Fragment(0, 65_535, new byte[2], true)), 0));
    assertRefused(
        PLAIN,
        PLAIN.write(List.of(new Fragment(BurstFormat.LAST_NUMBER + 1, 0, new byte[2], true)), 0));
  }

  private static void assertRefused(BurstFormat format, byte[] burst) {
    assertThatThrownBy(() -> format.read(burst, SLOT_START_MS))
        .isInstanceOf(MalformedMessageException.class);
  }

  private static BurstKey key(String psk) {
    return new BurstKey(new Credential("t000", psk, "", "", false));
  }
}
