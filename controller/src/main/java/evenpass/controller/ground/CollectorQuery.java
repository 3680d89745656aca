package evenpass.controller.ground;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.controller.inbox.MessageKey;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A satellite's question to the collector: which of these messages has it stored? docs/protocol.md
 * has the layout.
 *
 * @param number rises with each query of a run
 */
public record CollectorQuery(long number, List<MessageKey> keys) {
  private static final Pattern HEADER = Pattern.compile("evenpass-query 1 (\\d{1,18})");

  /** Returns the line that stands for a message. */
  static String line(MessageKey key) {
    return key.id() + " " + key.queue().terminal() + "\n";
  }

  public static CollectorQuery parse(byte[] payload) throws ProtocolException {
    List<String> lines = new String(payload, UTF_8).lines().toList();
    Matcher header = HEADER.matcher(lines.isEmpty() ? "" : lines.get(0));
    if (!header.matches()) {
      throw new ProtocolException("it is not a query of version 1");
    }
    List<MessageKey> keys = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      int space = line.indexOf(' ');
      keys.add(MessageKey.parse(line.substring(space + 1), line.substring(0, Math.max(0, space))));
    }
    return new CollectorQuery(Long.parseLong(header.group(1)), keys);
  }

  byte[] bytes() {
    return keys.stream()
        .map(CollectorQuery::line)
        .collect(Collectors.joining("", "evenpass-query 1 " + number + "\n", ""))
        .getBytes(UTF_8);
  }
}
