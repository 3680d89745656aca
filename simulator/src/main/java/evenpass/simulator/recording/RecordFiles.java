package evenpass.simulator.recording;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Finds and opens the files of flight records. */
final class RecordFiles {
  /** A copy may have been unpacked, or given a longer name. */
  private static final Pattern NAME = Pattern.compile("(?i)flight-.*\\.jsonl(\\.gz)?");

  private static final String ADVICE = "; give the folder of 'controller --record'";
  private static final int GZIP_FIRST_BYTE = 0x1f;

  private RecordFiles() {}

  /** Returns a file itself, or those in a folder and in its subfolders one level down. */
  static List<Path> at(Path path) throws IOException {
    if (!Files.exists(path)) {
      throw new BadInputException(path + " doesn't exist" + ADVICE);
    }
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> all = Files.walk(path, 2, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files =
          all.filter(file -> NAME.matcher(String.valueOf(file.getFileName())).matches())
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new BadInputException(
            path + " has no file such as flight-00000001.jsonl.gz" + ADVICE);
      }
      return files;
    } catch (UncheckedIOException e) {
      throw new IOException("can't read " + path + ": " + Text.reason(e), e);
    }
  }

  /** Returns the text of a file, which may be compressed. */
  static InputStream unpacked(InputStream file) throws IOException {
    InputStream in = new BufferedInputStream(file);
    in.mark(1);
    boolean isCompressed = in.read() == GZIP_FIRST_BYTE;
    in.reset();
    return isCompressed ? new GZIPInputStream(in) : in;
  }
}
