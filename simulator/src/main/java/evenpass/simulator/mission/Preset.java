package evenpass.simulator.mission;

/** The kinds of mission that a first scenario can begin from. Each has a template of its name. */
public enum Preset {
  /** Sleeping UHF sensors under a low polar orbit. */
  SENSORS(100, 6),
  /** Sleeping UHF sensors with one radio and a duty cycle, under the same orbit. */
  RADIO(100, 6),
  /** The paper's Ku-band link. */
  KU(64, 0.1),
  /** An L-band spot beam of a geostationary satellite. */
  GEO(100, 2);

  /** How many terminals are made up for it. */
  final int terminals;

  /** How far from their centre they lie, in degrees of latitude. */
  final double radiusDeg;

  Preset(int terminals, double radiusDeg) {
    this.terminals = terminals;
    this.radiusDeg = radiusDeg;
  }
}
