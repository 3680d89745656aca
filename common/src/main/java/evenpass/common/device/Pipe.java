package evenpass.common.device;

import java.io.IOException;

/** Bytes to and from a device. One thread reads while another writes. */
public interface Pipe extends AutoCloseable {
  /** Opens the pipe to a device, at first and again after each fault. */
  interface Opener {
    Pipe open() throws IOException;
  }

  /** Waits for bytes and returns their count, or -1 at the end. */
  int read(byte[] buffer) throws IOException;

  void write(byte[] bytes) throws IOException;

  /** Tells the device that nothing more will be written, where there is a way to. */
  default void endOutput() throws IOException {}

  /** Releases the device, which ends any read or write that is waiting. */
  @Override
  void close() throws IOException;
}
