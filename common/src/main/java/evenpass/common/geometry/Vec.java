package evenpass.common.geometry;

/**
 * A vector in a frame that turns with the Earth. Plain arithmetic, for the forecast's inner loop.
 */
public record Vec(double x, double y, double z) {
  public static final Vec ZERO = new Vec(0, 0, 0);

  /** Returns the unit vector that points straight up at a place. */
  public static Vec up(Place place) {
    double lat = Math.toRadians(place.latDeg());
    double lon = Math.toRadians(place.lonDeg());
    double across = StrictMath.cos(lat);
    return new Vec(across * StrictMath.cos(lon), across * StrictMath.sin(lon), StrictMath.sin(lat));
  }

  public Vec plus(Vec other) {
    return new Vec(x + other.x, y + other.y, z + other.z);
  }

  public Vec minus(Vec other) {
    return new Vec(x - other.x, y - other.y, z - other.z);
  }

  public Vec times(double factor) {
    return new Vec(x * factor, y * factor, z * factor);
  }

  public double dot(Vec other) {
    return x * other.x + y * other.y + z * other.z;
  }

  public double length() {
    return Math.sqrt(dot(this));
  }
}
