package evenpass.controller.orbit;

import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;
import evenpass.controller.scenario.input.Value;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.frames.Frame;
import org.orekit.frames.Frames;
import org.orekit.frames.KinematicTransform;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.DateComponents;
import org.orekit.time.OffsetModel;
import org.orekit.time.TimeScale;
import org.orekit.time.TimeScales;
import org.orekit.time.UTCScale;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;

/**
 * Time scales, frames and the WGS 84 ellipsoid, with no data to download. Leaving out the Earth's
 * measured orientation moves a terminal by less than half a kilometre.
 */
public final class Earth {
  /** The months that began just after a leap second. TAI was 10 s ahead in the first. */
  private static final String LEAPS =
      """
      1972-01 1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01
      1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07
      1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01
      """;

  private static final TimeScales SCALES = TimeScales.of(leaps(), (rules, scales) -> List.of());
  private static final Frames FRAMES = newFrames();

  /**
   * Frames cache their transforms for a year, which takes a megabyte for each month of flight. So
   * each week has frames of its own, and only the last few that were used are kept.
   */
  private static final Map<Long, Frames> FRAMES_BY_WEEK = new LinkedHashMap<>(8, 0.75f, true);

  private static final int WEEKS_KEPT = 3;

  /** Any fixed time of the week would do. Another one moves a satellite by some micrometres. */
  private static final long FIRST_SAMPLE_S = 1800;

  private static final long WEEK_S = Duration.ofDays(7).toSeconds();

  /**
   * The rotations of about the last hour that was asked for, by half second. A constellation's
   * satellites share them.
   */
  private static final AtomicReferenceArray<@Nullable KinematicTransform> ROTATIONS =
      new AtomicReferenceArray<>(8192);

  static final UTCScale UTC = SCALES.getUTC();
  private static final AbsoluteDate UNIX_EPOCH = date(Instant.EPOCH);
  static final Frame TEME = FRAMES.getTEME();
  public static final double RADIUS_M = Constants.WGS84_EARTH_EQUATORIAL_RADIUS;

  private static final OneAxisEllipsoid SHAPE =
      new OneAxisEllipsoid(RADIUS_M, Constants.WGS84_EARTH_FLATTENING, FRAMES.getGTOD(true));

  private Earth() {}

  /** Returns a place's position in metres. */
  public static Vec position(Place place) {
    double lat = Math.toRadians(place.latDeg());
    double lon = Math.toRadians(place.lonDeg());
    return vec(SHAPE.transform(new GeodeticPoint(lat, lon, place.altitudeM())));
  }

  static AbsoluteDate date(Instant time) {
    // Orekit takes no instant before 1970, which a clock that was never set can lead to.
    return time.isBefore(Instant.EPOCH)
        ? date(Instant.EPOCH).shiftedBy((double) time.toEpochMilli() / 1000)
        : new AbsoluteDate(time, UTC);
  }

  static Instant instant(AbsoluteDate date) {
    return date.toInstant(SCALES);
  }

  /** Returns the moment at which the clock of a time system shows this reading. */
  static Instant fromTimeSystem(Value system, Instant reading) {
    return switch (system.text().toUpperCase(Locale.ROOT)) {
      case "UTC" -> reading;
      case "TAI" -> fromScale(SCALES.getTAI(), reading);
      case "TT" -> fromScale(SCALES.getTT(), reading);
      case "GPS" -> fromScale(SCALES.getGPS(), reading);
      default -> throw system.expected("UTC, TAI, TT or GPS");
    };
  }

  static Viewpoint viewpoint(PVCoordinates teme, AbsoluteDate date) {
    PVCoordinates fixed = rotationAt(date).transformOnlyPV(teme);
    GeodeticPoint below = SHAPE.transform(fixed.getPosition(), SHAPE.getBodyFrame(), date);
    double latDeg = Math.toDegrees(below.getLatitude());
    double lonDeg = Math.toDegrees(below.getLongitude());
    Place nadir = new Place(latDeg, lonDeg, below.getAltitude());
    return new Viewpoint(vec(fixed.getPosition()), vec(fixed.getVelocity()), nadir);
  }

  private static KinematicTransform rotationAt(AbsoluteDate date) {
    long halfSeconds = Math.round(2 * date.durationFrom(SCALES.getJ2000Epoch()));
    int place = Math.floorMod(halfSeconds, ROTATIONS.length());
    KinematicTransform rotation = ROTATIONS.get(place);
    if (rotation == null || !rotation.getDate().equals(date)) {
      rotation = rotation(framesFor(date), date);

      ROTATIONS.set(place, rotation);
    }
    return rotation;
  }

  private static KinematicTransform rotation(Frames frames, AbsoluteDate date) {
    return frames.getTEME().getKinematicTransformTo(frames.getGTOD(true), date);
  }

  private static Instant fromScale(TimeScale scale, Instant reading) {
    LocalDateTime clock = LocalDateTime.ofInstant(reading, ZoneOffset.UTC);
    AbsoluteDate midnight =
        new AbsoluteDate(clock.getYear(), clock.getMonthValue(), clock.getDayOfMonth(), scale);
    return instant(midnight.shiftedBy(clock.toLocalTime().toNanoOfDay(), TimeUnit.NANOSECONDS));
  }

  private static synchronized Frames framesFor(AbsoluteDate date) {
    long week = (long) Math.floor(date.durationFrom(UNIX_EPOCH) / (double) WEEK_S);
    Frames frames = FRAMES_BY_WEEK.computeIfAbsent(week, Earth::framesOfWeek);
    if (FRAMES_BY_WEEK.size() > WEEKS_KEPT) {
      FRAMES_BY_WEEK.remove(FRAMES_BY_WEEK.keySet().iterator().next());
    }
    return frames;
  }

  /**
   * Frames interpolate between samples, whose times they count from the first date that they are
   * asked for. Asking first for a fixed time of the week keeps a position from depending on what
   * the process has worked out before.
   */
  private static Frames framesOfWeek(long week) {
    Frames frames = newFrames();
    rotation(frames, date(Instant.ofEpochSecond(week * WEEK_S + FIRST_SAMPLE_S)));
    return frames;
  }

  private static Frames newFrames() {
    return Frames.of(
        SCALES,
        () -> {
          throw new IllegalStateException("orbits around the Earth need no barycentre");
        });
  }

  private static Vec vec(Vector3D vector) {
    return new Vec(vector.getX(), vector.getY(), vector.getZ());
  }

  private static List<OffsetModel> leaps() {
    List<OffsetModel> offsets = new ArrayList<>();
    for (String month : LEAPS.strip().split("\\s+", -1)) {
      offsets.add(new OffsetModel(DateComponents.parseDate(month + "-01"), 10 + offsets.size()));
    }
    return offsets;
  }
}
