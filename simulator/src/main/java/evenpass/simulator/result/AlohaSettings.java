package evenpass.simulator.result;

/**
 * How every terminal of a fleet with random access behaves.
 *
 * @param repeats how many times each packet is sent
 * @param windowSlots the back-off: what is waiting goes out in random slots among this many, or
 *     among the rest of the pass if that is shorter
 * @param spacing a terminal uses one slot in this many at most, and holds back what doesn't fit
 * @param packetBytes the most that a burst carries, with its framing, which decides its rate
 * @param marginDb how far above the SNR that its rate needs a burst is aimed, by the forecast. It
 *     is infinite for full power.
 * @param leastSpareDb a terminal sends only while its forecast at full power is this far above what
 *     the fullest packet needs. It is minus infinity for any time in view.
 * @param redundancy how many packets an erasure code adds for each part of a message that is split
 * @param cancelsCopies whether each copy points to the others, so that the receiver can cancel them
 */
public record AlohaSettings(
    int repeats,
    int windowSlots,
    int spacing,
    int packetBytes,
    double marginDb,
    double leastSpareDb,
    double redundancy,
    boolean cancelsCopies) {

  /** Returns how many other copies a packet points to. */
  public int pointers() {
    return cancelsCopies ? repeats - 1 : 0;
  }

  /** Returns the settings in words. */
  public String describe() {
    return "each packet sent %s, back-off up to %s, sending in %s, packets up to %s bytes, %s, %s%s"
        .formatted(
            repeats == 1 ? "once" : repeats + " times",
            Words.count(windowSlots, "slot"),
            spacing == 1 ? "any slot" : "one of " + spacing + " slots at most",
            packetBytes,
            Double.isFinite(marginDb) ? "margin " + Words.digits(marginDb) + " dB" : "full power",
            Double.isFinite(leastSpareDb)
                ? "only with " + Words.digits(leastSpareDb) + " dB to spare"
                : "any time in view",
            redundancy == 0
                ? ""
                : ", " + Words.digits(100 * redundancy) + "% more packets as an erasure code");
  }
}
