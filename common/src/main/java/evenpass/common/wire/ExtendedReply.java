package evenpass.common.wire;

import evenpass.common.message.Reply;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A reply with all its fields.
 *
 * @param receipt null if the agent has no queue, or the controller takes no messages now
 * @param appointments the agent's coming appointments in their order, if it is due any
 * @param satellite the catalogue number of the one that replies in a constellation, and otherwise 0
 * @param obstacle what kept the agent from being served at its previous status
 * @param rates those of the control link, which the agent's clock check allows for
 */
public record ExtendedReply(
    Reply reply,
    @Nullable Receipt receipt,
    List<Appointment> appointments,
    int satellite,
    Obstacle obstacle,
    ControlRates rates) {
  /** Makes a reply that has only the exported fields. */
  public ExtendedReply(Reply reply) {
    this(reply, null, List.of(), 0, Obstacle.NONE, ControlRates.UNSTATED);
  }

  public ExtendedReply withReceipt(@Nullable Receipt other) {
    return new ExtendedReply(reply, other, appointments, satellite, obstacle, rates);
  }

  public ExtendedReply withAppointments(List<Appointment> others) {
    return new ExtendedReply(reply, receipt, others, satellite, obstacle, rates);
  }

  public ExtendedReply withSatellite(int other) {
    return new ExtendedReply(reply, receipt, appointments, other, obstacle, rates);
  }

  public ExtendedReply withObstacle(Obstacle other) {
    return new ExtendedReply(reply, receipt, appointments, satellite, other, rates);
  }

  public ExtendedReply withRates(ControlRates others) {
    return new ExtendedReply(reply, receipt, appointments, satellite, obstacle, others);
  }
}
