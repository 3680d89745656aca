package evenpass.simulator.shard;

import evenpass.simulator.air.SentPacket;

/**
 * A packet of the radio link's downlink, on its way to the shards' radios.
 *
 * @param run that of the simulation's {@link RunAnnouncement}
 */
record ShardPacket(long run, SentPacket packet) {}
