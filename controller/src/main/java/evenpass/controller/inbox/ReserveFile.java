package evenpass.controller.inbox;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file that only takes up room. A journal that has filled the disk can be shortened only by
 * writing a new one, and this file is deleted to make room for that. Before then, it gives up room
 * for the messages that must be held apart.
 */
final class ReserveFile {
  static final int BLOCK_BYTES = 4096;

  private final File file;

  ReserveFile(Path folder) {
    file = folder.resolve("inbox.reserve").toFile();
  }

  /** Makes it at least a block longer than this. */
  void growTo(long bytes) throws IOException {
    long missingBlocks = blocksFor(bytes) - file.length() / BLOCK_BYTES;
    if (missingBlocks > 0) {
      try (FileOutputStream out = new FileOutputStream(file, /* append= */ true)) {
        for (long block = 0; block < missingBlocks; block++) {
          out.write(new byte[BLOCK_BYTES]);
        }
      }
    }
  }

  /**
   * Frees one block, unless that leaves less than {@link #growTo} would. Returns whether it did.
   */
  boolean shrinkTowards(long bytes) throws IOException {
    long blocks = file.length() / BLOCK_BYTES;
    if (blocks <= blocksFor(bytes)) {
      return false;
    }
    try (RandomAccessFile out = new RandomAccessFile(file, "rw")) {
      out.setLength((blocks - 1) * BLOCK_BYTES);
    }
    return true;
  }

  void delete() throws IOException {
    Files.deleteIfExists(file.toPath());
  }

  private static long blocksFor(long bytes) {
    return bytes / BLOCK_BYTES + 2;
  }
}
