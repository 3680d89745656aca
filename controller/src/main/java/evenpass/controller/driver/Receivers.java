package evenpass.controller.driver;

import evenpass.common.fault.BadInputException;
import evenpass.common.fault.Plugins;
import evenpass.common.fault.Text;
import evenpass.common.line.ChildProcess;
import evenpass.controller.receiver.Receiver;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** Finds the receiver that {@code --receiver} names. */
public final class Receivers {
  public static final String HELP =
      "exec:COMMAND and unix:PATH speak the modem's line protocol. Or the id of a plugged-in"
          + " Receiver. Default: none, so grants count as delivered.";

  private Receivers() {}

  public static Receiver find(String name) {
    if (name.startsWith(ChildProcess.PREFIX)) {
      return new LineReceiver(name, ChildProcess.opener(name));
    }
    if (name.startsWith(SocketPipe.PREFIX)) {
      return new LineReceiver(name, SocketPipe.opener(name));
    }
    Map<String, Receiver> plugins = Plugins.byId(ServiceLoader.load(Receiver.class), Receiver::id);
    Receiver found = plugins.get(name);
    if (found == null) {
      throw new BadInputException(
          "there is no receiver "
              + Text.quote(name)
              + "; choose from "
              + plugins.keySet().stream().map(id -> id + ", ").collect(Collectors.joining())
              + "exec:COMMAND, unix:PATH");
    }
    return found;
  }
}
