package evenpass.common.geometry;

/** A point on or above the Earth. */
public record Place(double latDeg, double lonDeg, double altitudeM) {}
