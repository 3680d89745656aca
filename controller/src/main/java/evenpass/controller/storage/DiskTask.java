package evenpass.controller.storage;

import java.io.IOException;

/** Work that can fail because of the disk. */
public interface DiskTask {
  void run() throws IOException;
}
