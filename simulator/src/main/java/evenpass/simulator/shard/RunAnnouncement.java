package evenpass.simulator.shard;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.field.Field;
import java.security.SecureRandom;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * What a simulation keeps telling its shards.
 *
 * @param run drawn at random for each run
 * @param fingerprint of what a shard's scenario must have in common with the simulation's
 * @param passes 0 in a run by the hour, whose length the slots give
 * @param firstWireSlot null until the fleet is in touch and the first plan is ready
 */
public record RunAnnouncement(
    long run,
    long fingerprint,
    int shards,
    long seed,
    int passes,
    long slots,
    @Nullable Long firstWireSlot) {
  /** Announces a new run. */
  public static RunAnnouncement of(Scenario scenario, Timeline timeline, int shards) {
    return new RunAnnouncement(
        new SecureRandom().nextLong(),
        fingerprintOf(scenario),
        shards,
        scenario.run().seed(),
        scenario.run().hours().isPresent() ? 0 : scenario.run().passes(),
        timeline.slots(),
        null);
  }

  public RunAnnouncement beginningAt(long wireSlot) {
    return new RunAnnouncement(run, fingerprint, shards, seed, passes, slots, wireSlot);
  }

  /** Returns a shard's scenario as this run has it, or says why the shard can't take part. */
  public Scenario applyTo(Scenario own, Shard shard) {
    if (shard.count() != shards) {
      throw new BadInputException(
          "--shard is %s, but the simulation in this beam has --shards %s"
              .formatted(shard, shards));
    }
    if (fingerprint != fingerprintOf(own)) {
      throw new BadInputException(
          own.name()
              + " has other terminals, timing or field than the simulation in this beam, or another"
              + " control.link; give both the same scenario with the same orbit.start, or each its"
              + " own beam.id");
    }
    Run seeded = own.run().withSeed(seed);
    return own.with(
        passes > 0
            ? seeded.withPasses(passes)
            : seeded.withHours((double) slots * own.timing().slotS() / 3600));
  }

  private static long fingerprintOf(Scenario scenario) {
    CRC32 sum = new CRC32();
    Field field = Field.of(scenario);
    // The agents need the orbit only to know when their link is up, and what path a packet takes.
    Object start =
        (field.controlLink().inViewOnly() || scenario.usesRadioLink())
                && scenario.forecast() instanceof OrbitForecast forecast
            ? forecast.start()
            : "";
    // A key that is not stated leaves no trace, so that releases without it get the same sum.
    String stated =
        field
            .toString()
            .replace(", ricianKDb=Infinity", "")
            .replace(", messages=null", "")
            .replace(", isUrgent=false, isAligned=false", "");
    String link = scenario.radioSchedule().map(radio -> "radio " + radio.downlinkBps()).orElse("");
    Stream.concat(scenario.terminals().stream(), Stream.of(scenario.timing(), stated, start, link))
        .forEach(part -> sum.update(part.toString().getBytes(UTF_8)));
    return sum.getValue();
  }
}
