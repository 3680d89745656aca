package evenpass.controller.visibility;

import evenpass.controller.orbit.Satellite;

/** One satellite of a constellation, and the carrier on which it listens. */
public record ConstellationMember(
    Constellation constellation, Satellite satellite, long carrierHz) {}
