package evenpass.agent.driver;

import com.fazecast.jSerialComm.SerialPort;
import evenpass.common.device.Pipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A serial port at 8N1 with no flow control. */
final class SerialPipe implements Pipe {
  /**
   * A read returns with the first bytes. Without any it wakes this often, to see whether the port
   * has been closed.
   */
  private static final int READ_MS = 200;

  private static final int SHUTDOWN_WAIT_S = 2;

  /** Has a party for each open port, and advances when the last one closes. */
  private static final Phaser OPEN_PORTS =
      new Phaser() {
        @Override
        protected boolean onAdvance(int phase, int parties) {
          return false;
        }
      };

  private final SerialPort port;

  private SerialPipe(SerialPort port) {
    this.port = port;
    OPEN_PORTS.register();
  }

  static Pipe open(Path device, int baud) throws IOException {
    // Given a path that isn't there, the library would try others like it.
    if (!Files.exists(device)) {
      throw new IOException("there is no device " + device);
    }
    if (!Files.isReadable(device) || !Files.isWritable(device)) {
      throw new IOException("this user may not read and write " + device);
    }
    // The library shuts its ports when the JVM is told to stop, which is too soon to disarm.
    SerialLibrary.load(SerialPipe::awaitClosing);
    SerialPort port = SerialPort.getCommPort(device.toRealPath().toString());
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, READ_MS, 0);
    if (!port.openPort()) {
      throw new IOException(
          "can't open %s as a serial port at %s baud (system error %s)"
              .formatted(device, baud, port.getLastErrorCode()));
    }
    return new SerialPipe(port);
  }

  @Override
  public int read(byte[] buffer) {
    int count = 0;
    while (count == 0 && port.isOpen()) {
      count = port.readBytes(buffer, buffer.length);
    }
    return count > 0 ? count : -1;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException("the port took only a part of a line");
    }
  }

  @Override
  public void close() {
    port.closePort();
    OPEN_PORTS.arriveAndDeregister();
  }

  private static void awaitClosing() {
    int phase = OPEN_PORTS.getPhase();
    try {
      if (OPEN_PORTS.getRegisteredParties() > 0) {
        OPEN_PORTS.awaitAdvanceInterruptibly(phase, SHUTDOWN_WAIT_S, TimeUnit.SECONDS);
      }
    } catch (InterruptedException | TimeoutException e) {
      // The library closes what is left.
    }
  }
}
