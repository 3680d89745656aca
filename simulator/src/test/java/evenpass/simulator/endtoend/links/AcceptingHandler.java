package evenpass.simulator.endtoend.links;

import evenpass.common.message.Codec;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Encoding;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.StatusResult;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Stands in for the controller behind a link. It accepts every terminal but the stranger. */
final class AcceptingHandler implements FleetLink.StatusHandler {
  static final String BEAM = Ids.DEFAULT_BEAM;
  static final String STRANGER = "stranger";

  /** A terminal whose statuses always come too soon for a reply. */
  static final String HASTY = "hasty";

  private final Set<String> heard = ConcurrentHashMap.newKeySet();

  static ExtendedGrants grant(String terminal, long slot) {
    return new ExtendedGrants(
        new GrantMessage(BEAM, terminal, 1, 0, 50, 0, List.of(new Grant(slot, 30, 1, 1, 0, 0, 0))));
  }

  static byte[] statusOf(int session, TerminalStatus.State state) {
    return Codec.encode(
        new TerminalStatus(session, 0, 3000, state, null, null, 0, 0, 0), Encoding.CBOR);
  }

  Set<String> heard() {
    return heard;
  }

  @Override
  public boolean knows(String terminal) {
    return !terminal.equals(STRANGER);
  }

  @Override
  public StatusResult take(String terminal, ExtendedStatus extended) {
    TerminalStatus status = extended.status();
    heard.add(terminal);
    if (terminal.equals(HASTY)) {
      return StatusResult.NoAnswer.TOO_SOON;
    }
    Reply.Verdict verdict = knows(terminal) ? Reply.Verdict.ACCEPTED : Reply.Verdict.UNKNOWN;
    return new StatusResult.Answer(
        new ExtendedReply(new Reply(BEAM, status.session(), status.sentMs(), 0, verdict)));
  }

  @Override
  public void dismiss(String terminal) {}

  @Override
  public GrantMessage noGrants(String terminal) {
    return new GrantMessage(BEAM, terminal, 1, 0, 50, 0, List.of());
  }

  @Override
  public ControllerStatus status() {
    return new ControllerStatus(BEAM, 0, "none", Map.of(), List.of());
  }
}
