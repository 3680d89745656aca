package evenpass.controller.ground;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.disk.DurableFiles;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.MessageKey;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each held message in a file of its own in the inbox's folder, so that the journal can be
 * shortened past it.
 */
public final class HeldFolder implements HeldStore {
  private static final Logger LOG = LoggerFactory.getLogger(HeldFolder.class);

  /** The message's id, and its terminal's in hex, which any file system can spell. */
  private static final Pattern NAME = Pattern.compile("([^.]+)\\.((?:[0-9a-f]{2})+)\\.json");

  private final FolderInbox inbox;
  private final Path heldFolder;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  public HeldFolder(FolderInbox inbox) {
    this.inbox = inbox;
    heldFolder = inbox.folder().resolve("held");
  }

  @Override
  public void hold(WholeMessage message) throws IOException {
    byte[] json = message.json().getBytes(UTF_8);
    inbox.holdWithReserve(
        () -> {
          Files.createDirectories(heldFolder);
          DurableFiles.write(fileOf(message.key()), json);
        });
    DurableFiles.syncFolder(heldFolder);
    DurableFiles.syncFolder(inbox.folder());
  }

  @Override
  public List<MessageKey> held() throws IOException {
    List<Map.Entry<MessageKey, Long>> sizes = new ArrayList<>();
    try (Stream<Path> files = Files.list(heldFolder)) {
      for (Path file : files.sorted().toList()) {
        keyOf(file).ifPresent(key -> sizes.add(Map.entry(key, file.toFile().length())));
      }
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    sizes.sort(Comparator.comparing(Map.Entry::getValue));
    return sizes.stream().map(Map.Entry::getKey).toList();
  }

  @Override
  public Optional<WholeMessage> readHeld(MessageKey key) throws IOException {
    Path file = fileOf(key);
    byte[] json;
    try {
      json = Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
    try {
      return Optional.of(WholeMessage.parse(json));
    } catch (IOException e) {
      warnings.warn(
          "a held message is damaged, and stays in its file", file + ": " + Text.reason(e));
      return Optional.empty();
    }
  }

  @Override
  public void deleteHeld(MessageKey key) throws IOException {
    Files.deleteIfExists(fileOf(key));
  }

  private Path fileOf(MessageKey key) {
    String terminal = HexFormat.of().formatHex(key.queue().terminal().getBytes(UTF_8));
    return heldFolder.resolve(key.id() + "." + terminal + ".json");
  }

  private static Optional<MessageKey> keyOf(Path file) {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return Optional.empty();
    }
    String terminal = new String(HexFormat.of().parseHex(name.group(2)), UTF_8);
    try {
      return Optional.of(MessageKey.parse(terminal, name.group(1)));
    } catch (IOException someoneElses) {
      return Optional.empty();
    }
  }
}
