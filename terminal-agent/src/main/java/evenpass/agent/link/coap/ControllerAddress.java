package evenpass.agent.link.coap;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.net.Urls;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a controller is.
 *
 * @param satellite the catalogue number of its satellite, or 0 if that was not stated
 */
public record ControllerAddress(int satellite, URI url) {
  private static final Pattern NAMED = Pattern.compile("([^:/=]*)=(.*)");

  /** Reads texts of the form {@code [NUMBER=]URL}. */
  public static List<ControllerAddress> parseAll(List<String> texts) {
    if (texts.isEmpty()) {
      throw new BadInputException("give at least one controller");
    }
    List<ControllerAddress> addresses = new ArrayList<>();
    for (String text : texts) {
      ControllerAddress next = parse(text);
      if (addresses.stream().anyMatch(next::repeats)) {
        throw new BadInputException(
            Text.quote(text) + " repeats the URL or the satellite of another controller");
      }
      addresses.add(next);
    }
    return List.copyOf(addresses);
  }

  private static ControllerAddress parse(String text) {
    Matcher named = NAMED.matcher(text);
    if (!named.matches()) {
      return new ControllerAddress(0, Urls.coap(text));
    }
    if (!named.group(1).matches("0*[1-9]\\d{0,8}")) {
      throw new BadInputException(
          Text.quote(named.group(1))
              + " is not a catalogue number; 'evenpass passes --all --json' lists them");
    }
    return new ControllerAddress(Integer.parseInt(named.group(1)), Urls.coap(named.group(2)));
  }

  private boolean repeats(ControllerAddress other) {
    return url.equals(other.url) || (satellite != 0 && satellite == other.satellite);
  }
}
