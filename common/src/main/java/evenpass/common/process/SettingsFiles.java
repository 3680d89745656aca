package evenpass.common.process;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.keys.Credential;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StreamTokenizer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Replaces each argument {@code @FILE} by the words in that file. Picocli would also do that to the
 * id {@code @operator}, and would take the name of a file that it can't read for a plain argument.
 */
final class SettingsFiles {
  private final List<String> expanded = new ArrayList<>();

  private SettingsFiles() {}

  static String[] expand(String[] args) {
    SettingsFiles files = new SettingsFiles();
    for (String arg : args) {
      files.add(arg, new HashSet<>());
    }
    return files.expanded.toArray(String[]::new);
  }

  /** A file that has been read for this argument is left out, since it may name itself. */
  private void add(String arg, Set<String> alreadyRead) {
    if (arg.startsWith("@@")) {
      expanded.add(arg.substring(1));
    } else if (arg.length() < 2 || !arg.startsWith("@") || (followsOption() && isValue(arg))) {
      expanded.add(arg);
    } else if (alreadyRead.add(arg)) {
      words(arg.substring(1)).forEach(word -> add(word, alreadyRead));
    }
  }

  private boolean followsOption() {
    return !expanded.isEmpty() && expanded.get(expanded.size() - 1).matches("--[a-z][a-z-]*");
  }

  /** An option's value may come from a file too, as in {@code --id @/etc/hostname}. */
  private static boolean isValue(String arg) {
    File file = new File(arg.substring(1));
    return arg.equals(Credential.OPERATOR)
        || arg.equals(Credential.CONTROLLER)
        || (!arg.contains("/") && (!file.exists() || file.isDirectory()));
  }

  private static List<String> words(String name) {
    try (Reader text =
        new InputStreamReader(Files.newInputStream(Path.of(name)), Charset.defaultCharset())) {
      if (Files.isDirectory(Path.of(name))) {
        throw new IOException("it is a folder");
      }
      StreamTokenizer tokens = new StreamTokenizer(text);
      tokens.resetSyntax();
      tokens.whitespaceChars(0, ' ');
      tokens.wordChars(' ' + 1, 255);
      tokens.quoteChar('"');
      tokens.quoteChar('\'');
      tokens.commentChar('#');
      List<String> words = new ArrayList<>();
      while (tokens.nextToken() != StreamTokenizer.TT_EOF) {
        words.add(tokens.sval);
      }
      return words;
    } catch (IOException | InvalidPathException e) {
      throw new BadInputException(
          "can't read the settings file %s: %s; write @@ for a value that starts with @"
              .formatted(Text.quote(name), Text.reason(e)));
    }
  }
}
