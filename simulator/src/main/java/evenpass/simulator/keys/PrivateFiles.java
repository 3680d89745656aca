package evenpass.simulator.keys;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/** Files and folders that nobody but their owner can read, from the moment they exist. */
final class PrivateFiles {
  static final FileAttribute<?> FILE = permissions("rw-------");
  private static final FileAttribute<?> FOLDER = permissions("rwx------");

  private PrivateFiles() {}

  static Path folder(Path path) throws IOException {
    return Files.createDirectories(path, FOLDER);
  }

  /** Unlike {@link Files#exists}, it takes neither an I/O error nor a broken link for no file. */
  static boolean isMissing(Path path) {
    return Files.notExists(path, LinkOption.NOFOLLOW_LINKS);
  }

  private static FileAttribute<?> permissions(String letters) {
    return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(letters));
  }
}
