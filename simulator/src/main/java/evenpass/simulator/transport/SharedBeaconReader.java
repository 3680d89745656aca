package evenpass.simulator.transport;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** Every agent would find the same in a beacon, so only the first checks its signature. */
public final class SharedBeaconReader implements BeaconFormat.Reader {
  private static final int MOST_REMEMBERED_BEACONS = 4096;

  private final BeaconFormat.Reader reader;
  private final Map<ByteBuffer, Beacon> checked = new HashMap<>();

  public SharedBeaconReader(BeaconFormat.Reader reader) {
    this.reader = reader;
  }

  @Override
  public Beacon read(byte[] packet) throws MalformedMessageException {
    Beacon beacon = checked.get(ByteBuffer.wrap(packet));
    if (beacon == null) {
      if (checked.size() == MOST_REMEMBERED_BEACONS) {
        checked.clear();
      }
      beacon = reader.read(packet);
      checked.put(ByteBuffer.wrap(packet), beacon);
    }
    return beacon;
  }
}
