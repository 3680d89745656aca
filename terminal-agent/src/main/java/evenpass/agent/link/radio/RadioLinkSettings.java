package evenpass.agent.link.radio;

import evenpass.common.geometry.Place;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.TerminalIdentity;

/**
 * What an agent needs for the radio link.
 *
 * @param beacons checks each beacon
 * @param gainDbi the antenna's, by which the first power is lowered
 */
public record RadioLinkSettings(
    TerminalIdentity identity, BeaconFormat.Reader beacons, Place position, double gainDbi) {}
