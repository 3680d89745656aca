package evenpass.controller.inbox;

import evenpass.common.error.WarningLog;
import evenpass.controller.storage.DiskTask;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the inbox's journal from filling the disk. It rewrites the journal without the messages
 * that every reader has had, and keeps a reserve so that this works on a full disk too.
 */
final class JournalSpace {
  private static final Logger LOG = LoggerFactory.getLogger(JournalSpace.class);

  /** The journal is rewritten once this much of it is no longer needed. */
  private static final long UNUSED_BYTES = 4 << 20;

  /** On a full disk this much is enough. A file system frees nothing smaller. */
  private static final long MIN_GAIN_BYTES = 512;

  /** This much of the latest messages is kept for a collector that has not been heard of yet. */
  private static final long SPARE_BYTES = 2 << 20;

  /** A copy of up to this size is tried without asking how much room the disk has. */
  private static final long SMALL_COPY_BYTES = 64 << 10;

  /** The room that the longest message takes when it is held as JSON, with its folder. */
  private static final long HOLD_BYTES = 96 << 10;

  /** For further holds, a byte is reserved for every so many that wait in the journal. */
  private static final int WAITING_PER_RESERVED_BYTE = 8;

  private static final int BLOCK_BYTES = 4096;

  private final Path folder;
  private final MessageLog log;

  /**
   * A file that only takes up room. A journal that has filled the disk can be shortened only by
   * writing a new one, and this file is deleted to make room for that. Before then, it gives up
   * room for the messages that must be held apart.
   */
  private final File reserve;

  private final WarningLog warnings = new WarningLog(LOG::warn);

  JournalSpace(Path folder, MessageLog log) {
    this.folder = folder;
    this.log = log;
    reserve = folder.resolve("inbox.reserve").toFile();
  }

  /** Reserves the room for a new journal, and for held messages if they go to the ground. */
  void reserve(boolean mayHoldMessages) throws IOException {
    long waitingBytes = Math.max(0, log.endOfMessages() - log.firstNeeded());
    long holdBytes = mayHoldMessages ? HOLD_BYTES + waitingBytes / WAITING_PER_RESERVED_BYTE : 0;
    long missingBlocks = blocksFor(log.numbersBytes() + holdBytes) - reserve.length() / BLOCK_BYTES;
    if (missingBlocks > 0) {
      try (FileOutputStream out = new FileOutputStream(reserve, /* append= */ true)) {
        for (long block = 0; block < missingBlocks; block++) {
          out.write(new byte[BLOCK_BYTES]);
        }
      }
    }
  }

  /** Tries a write again after each block that the reserve can spare. */
  void writeWithReserve(DiskTask write) throws IOException {
    for (long freedBytes = 0; ; freedBytes += BLOCK_BYTES) {
      try {
        write.run();
        return;
      } catch (IOException e) {
        long blocks = reserve.length() / BLOCK_BYTES;
        if (freedBytes >= HOLD_BYTES || blocks <= blocksFor(log.numbersBytes())) {
          throw e;
        }
        try (RandomAccessFile out = new RandomAccessFile(reserve, "rw")) {
          out.setLength((blocks - 1) * BLOCK_BYTES);
        }
      }
    }
  }

  /** Writes the journal if there is none yet, or if someone has deleted or shortened it. */
  void rewriteIfLost() throws IOException {
    if (!log.isIntact()) {
      if (log.size() > 0) {
        warnings.warn("writing the inbox's journal anew, since it was deleted or emptied", folder);
      }
      Files.deleteIfExists(reserve.toPath());
      log.rewrite(log.firstNeeded());
    }
  }

  void shortenIfDue(boolean mayGetCollector) {
    shorten(
        Math.min(log.firstNeeded(), log.size() - (mayGetCollector ? SPARE_BYTES : 0)),
        Math.max(UNUSED_BYTES, log.endOfNumbers()));
  }

  /** Returns whether it has freed any room. */
  boolean shortenOnFullDisk() {
    return shorten(log.firstNeeded(), MIN_GAIN_BYTES);
  }

  /** Drops the messages before an offset, if that frees enough and more than has to be copied. */
  private boolean shorten(long keepFrom, long minGainBytes) {
    long keptBytes = Math.max(0, log.endOfMessages() - keepFrom);
    if (keepFrom - log.endOfNumbers() < Math.max(minGainBytes, keptBytes)
        || (keptBytes > SMALL_COPY_BYTES && keptBytes > folder.toFile().getFreeSpace())) {
      return false;
    }
    try {
      Files.deleteIfExists(reserve.toPath());
      log.rewrite(keepFrom);
      return true;
    } catch (IOException e) {
      warnings.warn("can't shorten the inbox's journal", e);
      return false;
    }
  }

  /** Returns the length of a reserve that is at least a block longer than this. */
  private static long blocksFor(long bytes) {
    return bytes / BLOCK_BYTES + 2;
  }
}
