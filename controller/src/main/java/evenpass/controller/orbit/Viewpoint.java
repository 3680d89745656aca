package evenpass.controller.orbit;

import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;

/**
 * The satellite at one moment.
 *
 * @param velocity against the ground, in m/s; zero where the geometry is only a model
 * @param up the local vertical, down which a beam points unless it is aimed
 */
public record Viewpoint(Vec position, Vec velocity, Vec up, Place nadir) {
  public Viewpoint(Vec position, Vec velocity, Place nadir) {
    this(position, velocity, Vec.up(nadir), nadir);
  }
}
