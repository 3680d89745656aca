package evenpass.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.Agent;
import evenpass.common.message.Grant;
import evenpass.controller.Controller;
import evenpass.simulator.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No two packages of any module may depend on each other, directly or through others. */
class PackageCyclesTest {
  private static final Pattern DEPENDENCY =
      Pattern.compile("(?m)^\\s+(evenpass\\S*)\\s+->\\s+(evenpass\\S*)");

  @Test
  void noPackageDependsOnItself(@TempDir Path classes) throws Exception {
    for (Class<?> member : List.of(Grant.class, Controller.class, Agent.class, Main.class)) {
      Path module = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
      try (FileSystem jar = Files.isDirectory(module) ? null : FileSystems.newFileSystem(module)) {
        copyClasses(jar == null ? module : jar.getPath("/"), classes);
      }
    }
    Map<String, Set<String>> dependencies = dependencies(classes);

    assertThat(dependencies)
        .containsKeys(
            "evenpass.common.message",
            "evenpass.controller",
            "evenpass.agent",
            "evenpass.simulator.cli");
    assertThat(cycles(dependencies)).isEmpty();
  }

  @Test
  void aCycleThroughThreePackagesIsFoundAndNamed(@TempDir Path folder) throws IOException {
    List<String> javac =
        new ArrayList<>(List.of("-proc:none", "-d", folder.resolve("classes").toString()));
    // No source has an import, and d only depends on the cycle.
    for (String edge : List.of("ab", "bc", "ca", "da")) {
      String source =
          "package evenpass.%1$s; public class %1$s { evenpass.%2$s.%2$s next; }"
              .formatted(edge.charAt(0), edge.charAt(1));
      javac.add(Files.writeString(folder.resolve(edge.charAt(0) + ".java"), source).toString());
    }
    run("javac", javac);

    assertThat(cycles(dependencies(folder.resolve("classes"))))
        .containsExactly(List.of("evenpass.a", "evenpass.b", "evenpass.c", "evenpass.a"));
  }

  /** It leaves the module's descriptor behind, with which jdeps would ask for every library. */
  private static void copyClasses(Path root, Path target) throws IOException {
    try (Stream<Path> files = Files.walk(root.resolve("evenpass"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        Path copy = target.resolve(root.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  /** Returns the packages that each one uses, by the compiled classes in a folder. */
  private static Map<String, Set<String>> dependencies(Path classes) {
    List<String> jdeps = List.of("-verbose:package", classes.toString());
    Map<String, Set<String>> dependencies = new TreeMap<>();
    DEPENDENCY
        .matcher(run("jdeps", jdeps))
        .results()
        .forEach(
            line ->
                dependencies
                    .computeIfAbsent(line.group(1), any -> new TreeSet<>())
                    .add(line.group(2)));
    return dependencies;
  }

  /** Returns a cycle for each dependency that leads back into a depth-first search's own path. */
  private static List<List<String>> cycles(Map<String, Set<String>> dependencies) {
    List<List<String>> cycles = new ArrayList<>();
    Set<String> visited = new HashSet<>();
    dependencies.keySet().forEach(start -> visit(List.of(start), dependencies, visited, cycles));
    return cycles;
  }

  private static void visit(
      List<String> path,
      Map<String, Set<String>> dependencies,
      Set<String> visited,
      List<List<String>> cycles) {
    String last = path.get(path.size() - 1);
    if (path.indexOf(last) < path.size() - 1) {
      cycles.add(path.subList(path.indexOf(last), path.size()));
    } else if (visited.add(last)) {
      for (String next : dependencies.getOrDefault(last, Set.of())) {
        visit(
            Stream.concat(path.stream(), Stream.of(next)).toList(), dependencies, visited, cycles);
      }
    }
  }

  private static String run(String tool, List<String> arguments) {
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed);
    int status =
        ToolProvider.findFirst(tool).orElseThrow().run(out, out, arguments.toArray(String[]::new));
    assertThat(status).as(printed.toString()).isZero();
    return printed.toString();
  }
}
