package evenpass.common.radiolink;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.burst.BurstCheck;
import evenpass.common.geometry.Vec;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.radiolink.Beacon.OpenFormat;
import evenpass.common.radiolink.Beacon.OpenSlots;
import evenpass.common.radiolink.Beacon.PowerRange;
import evenpass.common.radiolink.Beacon.SignalPathModel;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Writes and reads beacons. With keys they are signed, and otherwise they have a checksum. */
public final class BeaconFormat {
  /** Returns the beacon in a packet, or throws if it is not a true one of the right beam. */
  public interface Reader {
    Beacon read(byte[] packet) throws MalformedMessageException;
  }

  private static final String ALGORITHM = "Ed25519";
  private static final int SIGNATURE_BYTES = 64;
  private static final int SPREAD_STEPS = 16;

  private BeaconFormat() {}

  public static byte[] write(Beacon beacon, String beam, @Nullable PrivateKey key) {
    if (key != null) {
      return signed(withBlankSignature(beacon), beam, key);
    }
    byte[] body = body(beacon, false);
    return new PacketWriter().raw(body).raw(checksum(beam, body)).toBytes();
  }

  /** Returns a beacon that is still to be {@link #signed}. */
  public static byte[] withBlankSignature(Beacon beacon) {
    return new PacketWriter().raw(body(beacon, true)).raw(new byte[SIGNATURE_BYTES]).toBytes();
  }

  public static byte[] signed(byte[] blank, String beam, PrivateKey key) {
    byte[] body = Arrays.copyOf(blank, blank.length - SIGNATURE_BYTES);
    return new PacketWriter().raw(body).raw(sign(beam, body, key)).toBytes();
  }

  /**
   * Leaves out the earliest open slots, until the beacon has at most {@link Beacon#MAX_BYTES} when
   * it is signed. Only short slots need that.
   */
  public static Beacon fitted(Beacon beacon) {
    OpenSlots open = beacon.open();
    int excessBytes = body(beacon, true).length + SIGNATURE_BYTES - Beacon.MAX_BYTES;
    if (excessBytes <= 0 || open.slots().size() <= 1) {
      return beacon;
    }
    long last = open.slots().get(open.slots().size() - 1);
    long first = Math.min(last, open.slots().get(0) + (long) Byte.SIZE * excessBytes);
    List<Long> kept = open.slots().stream().filter(slot -> slot >= first).toList();
    return fitted(
        new Beacon(
            beacon.sentMs(),
            beacon.run(),
            beacon.satellite(),
            beacon.slotMs(),
            beacon.guardUs(),
            beacon.downlinkBps(),
            beacon.path(),
            beacon.powers(),
            new OpenSlots(kept, open.periodMs(), open.spread(), open.formats())));
  }

  private static byte[] body(Beacon beacon, boolean isSigned) {
    SignalPathModel path = beacon.path();
    PacketWriter out =
        new PacketWriter()
            .fixed(1, PacketKind.BEACON.withFlags(isSigned, path != null))
            .fixed(6, beacon.sentMs())
            .unsigned(beacon.run())
            .unsigned(beacon.satellite())
            .unsigned(beacon.slotMs())
            .unsigned(beacon.guardUs())
            .unsigned(beacon.downlinkBps());
    if (path != null) {
      writeVector(out, path.motion().position());
      writeVector(out, path.motion().velocity().times(10));
      out.unsigned(path.carrierHz())
          .signed((long) Math.floor(path.minElevationDeg()))
          .decibels(path.eirpAt1000KmDbm());
    }
    PowerRange powers = beacon.powers();
    out.decibels(powers.leastDbm()).decibels(powers.mostDbm()).decibels(powers.stepDb());
    writeOpenSlots(out, beacon.open(), beacon.sentMs() / beacon.slotMs());
    return out.toBytes();
  }

  /** Returns a reader that takes only beacons signed with this key, or else only unsigned ones. */
  public static Reader reader(String beam, @Nullable PublicKey key) {
    return packet ->
        PacketReader.read(
            packet,
            PacketKind.BEACON,
            in -> {
              verify(packet, in.flag(0), beam, key);
              return readBeacon(in);
            });
  }

  private static Beacon readBeacon(PacketReader in) {
    long sentMs = in.fixed(6);
    long run = in.unsigned();
    int satellite = in.unsignedInt();
    int slotMs = in.unsignedInt();
    return new Beacon(
        sentMs,
        run,
        satellite,
        slotMs,
        in.unsignedInt(),
        in.unsigned(),
        in.flag(1) ? readPath(in) : null,
        new PowerRange(in.decibels(), in.decibels(), in.decibels()),
        readOpenSlots(in, sentMs / Math.max(1, slotMs)));
  }

  private static SignalPathModel readPath(PacketReader in) {
    SatelliteMotion motion = new SatelliteMotion(readVector(in), readVector(in).times(0.1));
    return new SignalPathModel(motion, in.unsigned(), (double) in.signed(), in.decibels());
  }

  private static void writeVector(PacketWriter out, Vec vector) {
    DoubleStream.of(vector.x(), vector.y(), vector.z()).forEach(x -> out.signed(Math.round(x)));
  }

  private static Vec readVector(PacketReader in) {
    return new Vec((double) in.signed(), (double) in.signed(), (double) in.signed());
  }

  private static void writeOpenSlots(PacketWriter out, OpenSlots open, long sentSlot) {
    long first = open.slots().isEmpty() ? sentSlot : open.slots().get(0);
    BitSet bits = new BitSet();
    open.slots().forEach(slot -> bits.set((int) (slot - first)));
    out.unsigned(first - sentSlot)
        .bytes(bits.toByteArray())
        .unsigned(open.periodMs())
        .unsigned(Math.round(open.spread() * SPREAD_STEPS))
        .list(
            open.formats(),
            format ->
                out.unsigned(format.mode())
                    .unsigned(format.payloadBits())
                    .signed((long) Math.ceil(format.snrDb())));
  }

  private static OpenSlots readOpenSlots(PacketReader in, long sentSlot) {
    long first = sentSlot + in.unsignedInt();
    return new OpenSlots(
        BitSet.valueOf(in.bytes()).stream().mapToObj(bit -> first + bit).toList(),
        in.unsignedInt(),
        (double) in.unsigned() / SPREAD_STEPS,
        in.list(() -> new OpenFormat(in.unsignedInt(), in.unsigned(), (double) in.signed())));
  }

  /** The check is at the packet's very end, so a later release can add fields before it. */
  private static void verify(byte[] packet, boolean isSigned, String beam, @Nullable PublicKey key)
      throws MalformedMessageException {
    if (isSigned != (key != null)) {
      throw new MalformedMessageException(
          isSigned ? "it is signed, and this agent has no --key" : "it is not signed");
    }
    int length = Math.max(0, packet.length - (isSigned ? SIGNATURE_BYTES : Integer.BYTES));
    byte[] body = Arrays.copyOf(packet, length);
    byte[] check = Arrays.copyOfRange(packet, length, packet.length);
    if (key == null
        ? !Arrays.equals(check, checksum(beam, body))
        : !holds(beam, body, check, key)) {
      throw new MalformedMessageException("it is damaged, or of another beam or fleet");
    }
  }

  private static byte[] checksum(String beam, byte[] body) {
    return BurstCheck.CHECKSUM.of(context(beam), body, body.length);
  }

  private static byte[] sign(String beam, byte[] body, PrivateKey key) {
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initSign(key);
      signature.update(context(beam));
      signature.update(body);
      return signature.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("can't sign a beacon", e);
    }
  }

  private static boolean holds(String beam, byte[] body, byte[] check, PublicKey key)
      throws MalformedMessageException {
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initVerify(key);
      signature.update(context(beam));
      signature.update(body);
      return signature.verify(check);
    } catch (GeneralSecurityException e) {
      throw new MalformedMessageException("its signature can't be checked: " + e.getMessage());
    }
  }

  private static byte[] context(String beam) {
    return new PacketWriter().bytes(beam.getBytes(UTF_8)).toBytes();
  }
}
