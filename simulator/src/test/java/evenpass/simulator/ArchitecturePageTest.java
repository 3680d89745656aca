package evenpass.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps docs/architecture.md from naming code that has been renamed or removed. */
class ArchitecturePageTest {
  private static final Pattern CLASS_OR_METHOD =
      Pattern.compile("`(?:[a-z]+\\.)?([A-Z][a-z]\\w*)(?:\\.(\\w+))?`");

  @Test
  void namesOnlyClassesAndMethodsThatExist() throws IOException {
    Map<String, Path> sources = sources();
    List<MatchResult> names =
        CLASS_OR_METHOD
            .matcher(Files.readString(Path.of("../docs/architecture.md")))
            .results()
            .toList();

    assertThat(names).map(MatchResult::group).contains("`StatusService.take`");
    for (MatchResult name : names) {
      Path source = sources.get(name.group(1) + ".java");
      assertThat(source).as(name.group()).isNotNull();
      if (name.group(2) != null) {
        assertThat(Files.readString(source))
            .as(name.group())
            .containsPattern("(?m)^  \\S.* " + name.group(2) + "\\(");
      }
    }
  }

  private static Map<String, Path> sources() throws IOException {
    Map<String, Path> byName = new HashMap<>();
    for (String module : List.of("common", "controller", "terminal-agent", "simulator")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        files.forEach(file -> byName.put(file.getFileName().toString(), file));
      }
    }
    return byName;
  }
}
