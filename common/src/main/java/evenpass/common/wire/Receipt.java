package evenpass.common.wire;

import evenpass.common.burst.BurstFormat;
import evenpass.common.fields.Range;
import java.util.List;

/**
 * What the controller holds of a terminal's messages. Each receipt replaces the one before, so it
 * does no harm to lose one.
 *
 * @param throughSlot the last slot whose burst the receipt accounts for, or 0 if there is none
 * @param stored the messages that are on the controller's disk, which acknowledges them
 * @param parts the bytes that it holds of other messages, and may lose again
 */
public record Receipt(long throughSlot, List<NumberRange> stored, List<Part> parts) {
  /** Consecutive message numbers. */
  public record NumberRange(long first, long count) {
    public NumberRange {
      Range.checkUnsignedInt("first", first);
      Range.checkUnsignedInt("count", count);
    }
  }

  /** Consecutive bytes of the message with this number. */
  public record Part(long number, int offset, int length) {
    public Part {
      Range.checkUnsignedInt("number", number);
      Range.check("offset", offset, 0, BurstFormat.MAX_MESSAGE_BYTES);
      Range.check("length", length, 0, BurstFormat.MAX_MESSAGE_BYTES - offset);
    }
  }

  public Receipt {
    Range.check("through_slot", throughSlot, 0, Range.LAST_MS);
    stored = List.copyOf(stored);
    parts = List.copyOf(parts);
  }

  public boolean acknowledges(long number) {
    return stored.stream()
        .anyMatch(range -> number >= range.first() && number - range.first() < range.count());
  }
}
