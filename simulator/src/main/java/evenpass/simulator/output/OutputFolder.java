package evenpass.simulator.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;

/** Where result files go. They replace the earlier ones only once all of them are whole. */
public final class OutputFolder {
  /** What a file holds. */
  public interface FileContent {
    void writeTo(Writer out) throws IOException;
  }

  private final Path folder;

  /** Checks that the folder can be made and written, without touching anything yet. */
  public OutputFolder(Path folder) {
    this.folder = folder;
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new BadInputException(
          "--out %s: %s is not a folder that can be written; name another"
              .formatted(folder, existing));
    }
  }

  public Path path() {
    return folder;
  }

  public void write(Map<String, FileContent> files) throws IOException {
    Map<Path, Path> drafts = new HashMap<>();
    try {
      Files.createDirectories(folder);
      for (Map.Entry<String, FileContent> file : files.entrySet()) {
        Path draft = folder.resolve("." + file.getKey() + "." + ProcessHandle.current().pid());
        Path target = folder.resolve(file.getKey());
        if (Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)) {
          throw new IOException(target + " is a folder");
        }
        drafts.put(draft, target);
        try (Writer out = Files.newBufferedWriter(draft)) {
          file.getValue().writeTo(out);
        }
      }
      for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
        Files.move(draft.getKey(), draft.getValue(), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new IOException("can't write the results to " + folder + ": " + Text.reason(e), e);
    } finally {
      for (Path draft : drafts.keySet()) {
        Files.deleteIfExists(draft);
      }
    }
  }

  /** Removes an earlier run's file, which is told from anyone else's by how it begins. */
  public void removeStale(String name, String header) throws IOException {
    Path file = folder.resolve(name);
    if (Files.isRegularFile(file)) {
      byte[] start;
      try (InputStream in = Files.newInputStream(file)) {
        start = in.readNBytes(header.length());
      }
      if (header.equals(new String(start, UTF_8))) {
        Files.delete(file);
      }
    }
  }
}
