package evenpass.agent.link.coap;

import evenpass.common.net.PacketCounter;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.Arrays;
import org.eclipse.californium.elements.Connector;
import org.eclipse.californium.elements.EndpointContextMatcher;
import org.eclipse.californium.elements.RawData;
import org.eclipse.californium.elements.RawDataChannel;
import org.eclipse.californium.elements.UdpEndpointContext;
import org.eclipse.californium.elements.util.ClockUtil;

/** A UDP socket with no thread of its own, where Californium's has two. It never waits. */
final class PlainConnector implements Connector {

  private final CoapThreads threads;
  private final PacketCounter counter;
  private final DatagramChannel channel;
  private final InetSocketAddress address;

  private volatile RawDataChannel receiver = datagram -> {};

  PlainConnector(InetSocketAddress local, CoapThreads threads, PacketCounter counter)
      throws IOException {
    this.counter = counter;
    this.threads = threads;

    channel = DatagramChannel.open();
    try {
      address = (InetSocketAddress) channel.bind(local).getLocalAddress();
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void start() throws IOException {
    threads.listen(channel, this::processDatagram);
  }

  @Override
  public void send(RawData message) {
    InetSocketAddress peer = message.getInetSocketAddress();
    message.onContextEstablished(new UdpEndpointContext(peer));
    try {
      if (channel.send(ByteBuffer.wrap(message.getBytes()), peer) == 0) {
        throw new IOException("the socket's buffer is full");
      }
      counter.sent(PacketCounter.UDP_HEADER_BYTES + message.getSize());
      message.onSent();
    } catch (IOException | UnsupportedAddressTypeException e) {
      message.onError(e);
    }
  }

  @Override
  public void processDatagram(DatagramPacket datagram) {

    counter.received(PacketCounter.UDP_HEADER_BYTES + datagram.getLength());
    byte[] bytes = Arrays.copyOf(datagram.getData(), datagram.getLength());
    UdpEndpointContext peer =
        new UdpEndpointContext((InetSocketAddress) datagram.getSocketAddress());
    receiver.receiveData(RawData.inbound(bytes, peer, false, ClockUtil.nanoRealtime(), address));
  }

  @Override
  public void setRawDataReceiver(RawDataChannel next) {
    receiver = next;
  }

  /** Plain UDP has no session that a message could be too old for. */
  @Override
  public void setEndpointContextMatcher(EndpointContextMatcher matcher) {}

  @Override
  public InetSocketAddress getAddress() {
    return address;
  }

  @Override
  public String getProtocol() {
    return "UDP";
  }

  @Override
  public boolean isRunning() {
    return channel.isOpen();
  }

  /** Ends it for good, since a link never starts a second time. */
  @Override
  public void stop() {
    try {
      channel.close();
    } catch (IOException e) {
      // It is unusable either way, which is all that was wanted.
    }
    threads.wake();
  }

  @Override
  public void destroy() {
    stop();
  }
}
