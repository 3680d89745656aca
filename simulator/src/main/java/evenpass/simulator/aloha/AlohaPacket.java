package evenpass.simulator.aloha;

import evenpass.simulator.result.MessageArrivals;

/** What the copies of one packet have in common. */
final class AlohaPacket {
  final int terminal;
  final int bytes;

  /** When it was first decoded. */
  long arrivedMs = MessageArrivals.NEVER;

  AlohaPacket(int terminal, int bytes) {
    this.terminal = terminal;
    this.bytes = bytes;
  }
}
