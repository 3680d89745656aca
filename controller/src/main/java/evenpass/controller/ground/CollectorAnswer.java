package evenpass.controller.ground;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.ProtocolException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The collector's answer to a {@link CollectorQuery}, which is the only acknowledgement that it
 * gives.
 *
 * @param stored for each message of the query, whether it is on the collector's disk
 */
public record CollectorAnswer(long number, List<Boolean> stored) {
  private static final Pattern TEXT = Pattern.compile("evenpass-answer 1 (\\d{1,18})\n([01]*)\n");

  static CollectorAnswer parse(byte[] payload) throws ProtocolException {
    Matcher text = TEXT.matcher(new String(payload, UTF_8));
    if (!text.matches()) {
      throw new ProtocolException("it is not an answer of version 1");
    }
    return new CollectorAnswer(
        Long.parseLong(text.group(1)), text.group(2).chars().mapToObj(c -> c == '1').toList());
  }

  public byte[] bytes() {
    return stored.stream()
        .map(isStored -> isStored ? "1" : "0")
        .collect(Collectors.joining("", "evenpass-answer 1 " + number + "\n", "\n"))
        .getBytes(UTF_8);
  }
}
