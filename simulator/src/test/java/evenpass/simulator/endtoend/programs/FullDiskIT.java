package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.QueueId;
import evenpass.controller.inbox.WholeMessage;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An inbox on a small file system, which is mounted in a namespace of the program's own. */
@Tag("slow")
class FullDiskIT {
  private static final String MOUNT = "mount -t tmpfs -o size=%dk tmpfs disk && exec \"$@\"";
  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  private static final String CLASSES = System.getProperty("java.class.path");
  private static final String LIMIT = "max_packet_size 10000\n";

  @TempDir private Path folder;

  @Test
  void collectGoesOnEachTimeItsLinesAreTakenAway() throws Exception {
    List<WholeMessage> messages = IntStream.range(0, 100).mapToObj(FullDiskIT::message).toList();
    try (Mosquitto broker = new Mosquitto(folder);
        Program collector =
            onSmallDisk(
                256,
                Path.of("../evenpass").toAbsolutePath(),
                "collect",
                "--broker",
                broker.url(),
                "--beam",
                GroundSatellite.BEAM,
                "--inbox",
                "disk");
        GroundSatellite satellite =
            new GroundSatellite(folder.resolve("inbox"), broker.url(), null)) {
      collector.awaitLog("collecting from");
      satellite.store(messages);
      collector.awaitLog("No space left on device");

      Path file = Path.of("/proc/" + collector.pid() + "/root" + folder + "/disk/messages.jsonl");
      Path taken = file.resolveSibling("taken");
      List<String> lines = new ArrayList<>();
      await()
          .atMost(Program.PATIENCE)
          .until(
              () -> {
                // A write that had begun at the renaming has ended once there is a new file.
                if (Files.exists(file)) {
                  if (Files.exists(taken)) {
                    lines.addAll(Files.readAllLines(taken));
                    Files.delete(taken);
                  }
                  Files.move(file, taken);
                }
                return Files.exists(taken)
                    && Files.readString(taken).endsWith(messages.get(99).json() + "\n");
              });
      satellite.awaitBacklog(0, 0);
      lines.addAll(Files.readAllLines(taken));
      assertThat(lines).isEqualTo(messages.stream().map(WholeMessage::json).toList());
    }
  }

  @Test
  void aJournalThatHasFilledTheDiskShrinksOnceTheGroundHasTakenItsMessages() throws Exception {
    try (Program program = onSmallDisk(256, JAVA, "-cp", CLASSES, FillAndDrain.class.getName())) {
      assertThat(program.exit()).as(program.errors()).isZero();
    }
  }

  @Test
  void messagesThatAreTooLongForTheBrokerHoldUpNoOtherOnAFullDisk() throws Exception {
    try (Mosquitto strict = Mosquitto.with(folder, Tools.freeTcpPort(), LIMIT);
        GroundReader reader = new GroundReader(folder, strict, null);
        Program program = fillAndPublish(strict, 3, 3)) {
      assertThat(program.exit()).as(program.errors()).isZero();
      int passed = Integer.parseInt(program.lines().get(0)) - 3;
      await().atMost(Program.PATIENCE).until(() -> reader.payloads().size() >= passed);
    }
  }

  @Test
  void moreOfThemThanTheReserveHoldsPassOnceTheLimitIsRaised() throws Exception {
    int port = Tools.freeTcpPort();
    Mosquitto strict = Mosquitto.with(folder, port, LIMIT);
    try (strict;
        Program program = fillAndPublish(strict, 4, 0)) {
      program.awaitLog("No space left on device");
      strict.close();
      Mosquitto raised = Mosquitto.with(folder, port, "");
      try (raised) {
        assertThat(program.exit()).as(program.errors()).isZero();
      }
    }
  }

  private Program fillAndPublish(Mosquitto broker, int tooLong, int held) throws Exception {
    return onSmallDisk(
        2048, JAVA, "-cp", CLASSES, FillAndPublish.class.getName(), broker.url(), tooLong, held);
  }

  /**
   * Runs on the small disk, and prints how many messages filled it. It is given the broker, how
   * many messages are too long, and how many must be held in the end.
   */
  static final class FillAndPublish {
    private FillAndPublish() {}

    public static void main(String[] arguments) throws IOException {
      int tooLong = Integer.parseInt(arguments[1]);
      int held = Integer.parseInt(arguments[2]);
      Path disk = Path.of("disk");
      int stored = 0;
      try (FolderInbox inbox = new FolderInbox(disk, Set.of(FolderInbox.GROUND))) {
        while (isStored(
            inbox, message(stored, stored % 300 == 0 && stored / 300 < tooLong ? 65_536 : 1000))) {
          stored++;
          Files.delete(disk.resolve("messages.jsonl"));
        }
      }
      assertThat(stored).as("what the disk took").isGreaterThan(1000);
      System.out.println(stored);
      try (GroundSatellite satellite = new GroundSatellite(disk, arguments[0], null)) {
        satellite.awaitBacklog(held, held);
        satellite.store(message(stored));
        satellite.awaitBacklog(held, held);
      }
    }
  }

  /** Runs on the small disk. Another file leaves it without a free block. */
  static final class FillAndDrain {
    private FillAndDrain() {}

    public static void main(String[] arguments) throws IOException {
      Path disk = Path.of("disk");
      try (FolderInbox inbox = new FolderInbox(disk, Set.of(FolderInbox.GROUND))) {
        int stored = 0;
        for (int round = 0; round < 3; round++) {
          int first = stored;
          while (isStored(inbox, message(stored))) {
            stored++;
            Files.delete(disk.resolve("messages.jsonl"));
          }
          assertThat(stored - first).as("what the disk took").isGreaterThan(20);
          Path other = disk.resolve("other");
          Files.write(other, new byte[(int) disk.toFile().getFreeSpace()]);
          for (int number = first; number < stored; number++) {
            assertThat(inbox.next(FolderInbox.GROUND).orElseThrow().number()).isEqualTo(number);
            inbox.confirm(FolderInbox.GROUND);
          }
        }
      }
    }
  }

  private static boolean isStored(FolderInbox inbox, WholeMessage message) {
    try {
      inbox.store(List.of(message));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private Program onSmallDisk(int kib, Object... program) throws IOException, InterruptedException {
    Files.createDirectory(folder.resolve("disk"));
    try (Program trial = new Program(folder, command(kib, "true"))) {
      assumeTrue(trial.exit() == 0, "this user can't mount a file system in a namespace");
    }
    return new Program(folder, command(kib, program));
  }

  private static List<Object> command(int kib, Object... program) {
    List<Object> command =
        new ArrayList<>(
            List.of(Tools.require("unshare"), "-Urm", "sh", "-c", MOUNT.formatted(kib), "sh"));
    command.addAll(List.of(program));
    return command;
  }

  private static WholeMessage message(int number) {
    return message(number, 5000);
  }

  private static WholeMessage message(int number, int bytes) {
    return new WholeMessage(new QueueId("t000", 1), number, 0, 0, new byte[bytes]);
  }
}
