package evenpass.simulator.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;

/** Files and folders that nobody but their owner can read, from the moment they exist. */
public final class PrivateFiles {
  static final FileAttribute<?> FILE = permissions("rw-------");
  private static final FileAttribute<?> FOLDER = permissions("rwx------");

  private PrivateFiles() {}

  /** A file for a tool that can't take its input any other way. Closing removes it. */
  public record Scratch(Path path) implements Closeable {
    public static Scratch holding(byte[] content) throws IOException {
      // The JDK makes temporary files for their owner alone.
      return new Scratch(Files.write(Files.createTempFile("evenpass", null), content));
    }

    @Override
    public void close() throws IOException {
      Files.deleteIfExists(path);
    }
  }

  static Path folder(Path path) throws IOException {
    return Files.createDirectories(path, FOLDER);
  }

  /** Replaces a file in one step, so that a reader or a power cut finds the old or the new. */
  static void write(Path file, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    if (Files.exists(file)
        && Arrays.equals(Files.readAllBytes(file), bytes)
        && Files.getPosixFilePermissions(file).equals(FILE.value())) {
      return;
    }
    Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), ".draft", null, FILE);
    try {
      Files.write(draft, bytes, StandardOpenOption.WRITE, StandardOpenOption.DSYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Makes the replacements in a folder outlast a power cut. */
  static void flush(Path folder) throws IOException {
    try (FileChannel entries = FileChannel.open(folder)) {
      entries.force(true);
    }
  }

  private static FileAttribute<?> permissions(String letters) {
    return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(letters));
  }
}
