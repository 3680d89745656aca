package evenpass.common.disk;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A folder that this program alone uses. The system frees it however the process ends. */
public final class LockedFolder implements Closeable {
  /** Opening a locked file a second time and closing it would release this process's own lock. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final Path lockFile;
  private final FileChannel lock;

  /**
   * Makes the folder if it is missing, and takes it.
   *
   * @param lockName differs for each purpose, so that one folder can serve several
   * @param program what the program is called in an error
   * @param option the option that names the folder, for an error
   */
  public LockedFolder(Path named, String lockName, String program, String option)
      throws IOException {
    try {
      folder = Files.createDirectories(named).toRealPath();
    } catch (IOException e) {
      throw new BadInputException(
          option + " " + named + ": not a folder that can be made: " + Text.reason(e));
    }
    lockFile = folder.resolve(lockName);
    String inUse = "another " + program + " is using " + folder + "; give each its own " + option;
    if (!HELD.add(lockFile)) {
      throw new IOException(inUse);
    }
    try {
      lock = acquire(inUse);
    } catch (IOException e) {
      HELD.remove(lockFile);
      throw e;
    }
  }

  public Path path() {
    return folder;
  }

  @Override
  public void close() throws IOException {
    if (lock.isOpen()) {
      try {
        lock.close();
      } finally {
        HELD.remove(lockFile);
      }
    }
  }

  private FileChannel acquire(String inUse) throws IOException {
    FileChannel channel;
    try {
      channel = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new IOException("can't lock " + folder + ": " + Text.reason(e), e);
    }
    if (channel.tryLock() == null) {
      channel.close();
      throw new IOException(inUse);
    }
    return channel;
  }
}
