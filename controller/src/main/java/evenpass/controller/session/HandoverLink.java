package evenpass.controller.session;

import static java.util.Objects.requireNonNull;

import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.ForwardingHandler;
import evenpass.controller.link.ForwardingLink;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.ConstellationMember;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The link of one satellite of a constellation. It names the satellite in replies and its carrier
 * in grants. It takes every status, so that a terminal is known by the time that it is handed over,
 * but doesn't answer one that another satellite is serving.
 */
public final class HandoverLink extends ForwardingLink {
  /** An agent whose clock is a little ahead calls this much before its handover. */
  private static final int EARLY_MS = 1000;

  private record Assignment(
      ConstellationMember member, Map<String, Integer> indices, AppointmentPlanner planner) {}

  private volatile @Nullable Assignment assignment;

  public HandoverLink(FleetLink link) {
    super(link);
  }

  /**
   * Follows this planner from now on. For a satellite that flies alone the link changes nothing.
   */
  public void load(Scenario scenario, AppointmentPlanner planner) {
    assignment =
        scenario
            .member()
            .map(member -> new Assignment(member, scenario.indices(), planner))
            .orElse(null);
  }

  @Override
  public void open(StatusHandler handler) throws IOException {
    super.open(
        new ForwardingHandler(handler) {
          @Override
          public Optional<ExtendedReply> take(String terminal, ExtendedStatus status) {
            Optional<ExtendedReply> reply = super.take(terminal, status);
            Assignment current = assignment;
            return current == null
                ? reply
                : reply.flatMap(plain -> ownReply(current, terminal, plain));
          }
        });
  }

  @Override
  public void publish(ExtendedGrants grants) {
    Assignment current = assignment;
    super.publish(
        current == null
            ? grants
            : new ExtendedGrants(grants.message(), grants.receipt(), current.member().carrierHz()));
  }

  private static Optional<ExtendedReply> ownReply(
      Assignment current, String terminal, ExtendedReply reply) {
    int own = current.member().satellite().number();
    Integer index = current.indices().get(terminal);
    long nowMs = reply.reply().sentMs();
    int serving = index == null ? 0 : current.planner().satelliteAt(index, nowMs);
    boolean answers =
        serving == 0
            || serving == own
            || current.planner().satelliteAt(requireNonNull(index), nowMs + EARLY_MS) == own;
    // The obstacle is from the previous status, when the terminal was still another satellite's.
    boolean isOutdated = serving != 0 && reply.obstacle() == Obstacle.OUT_OF_VIEW;
    return answers
        ? Optional.of(
            reply.withSatellite(own).withObstacle(isOutdated ? Obstacle.NONE : reply.obstacle()))
        : Optional.empty();
  }
}
