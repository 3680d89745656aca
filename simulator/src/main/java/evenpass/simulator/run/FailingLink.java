package evenpass.simulator.run;

import evenpass.common.message.ControllerStatus;
import evenpass.common.message.GrantMessage;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedStatus;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.StatusResult;
import evenpass.controller.link.keys.KeyRing;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The link of a controller that neither hears nor answers once it has been killed. */
record FailingLink(FleetLink link, BooleanSupplier isKilled) implements FleetLink {
  @Override
  public void open(StatusHandler controller) throws IOException {
    link.open(
        new StatusHandler() {
          @Override
          public StatusResult take(String terminal, ExtendedStatus status) {
            return isKilled.getAsBoolean()
                ? StatusResult.NoAnswer.OTHER_SATELLITE
                : controller.take(terminal, status);
          }

          @Override
          public boolean knows(String terminal) {
            return controller.knows(terminal);
          }

          @Override
          public void dismiss(String terminal) {
            controller.dismiss(terminal);
          }

          @Override
          public GrantMessage noGrants(String terminal) {
            return controller.noGrants(terminal);
          }

          @Override
          public ControllerStatus status() {
            return controller.status();
          }
        });
  }

  @Override
  public @Nullable KeyRing keys() {
    return link.keys();
  }

  @Override
  public void publish(ExtendedGrants grants) {
    link.publish(grants);
  }

  @Override
  public void publish(ControllerStatus status) {
    link.publish(status);
  }

  @Override
  public void close() {
    link.close();
  }

  @Override
  public String toString() {
    return link.toString();
  }
}
