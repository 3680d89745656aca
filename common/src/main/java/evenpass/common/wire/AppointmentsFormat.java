package evenpass.common.wire;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.fields.FieldReader;
import evenpass.common.fields.FieldWriter;
import evenpass.common.message.MalformedMessageException;

/** The file that an installer puts on a terminal, and that its agent then keeps up to date. */
public final class AppointmentsFormat {
  private static final int VERSION = 1;

  private AppointmentsFormat() {}

  public static byte[] write(String terminal, SleepState state) {
    FieldWriter out =
        new FieldWriter(/* isCbor= */ false)
            .put("version", VERSION)
            .put("terminal", terminal)
            .put("made_s", state.madeS())
            .put("valid_until_s", state.validUntilS())
            .optionalNumber("failed_calls", state.failedCalls())
            .put("unanswered_calls", state.unansweredCalls())
            .put("searching_since_s", state.searchingSinceS())
            .put("searched_until_s", state.searchedUntilS());
    return WireCodec.writeAppointments(out, state.appointments(), 0).bytes();
  }

  /**
   * Reads a terminal's file, in any of the character encodings that JSON allows.
   *
   * @throws MalformedMessageException if it is damaged
   * @throws BadInputException if it is another terminal's, or from a later release
   */
  public static SleepState read(String terminal, byte[] bytes) throws MalformedMessageException {
    try {
      FieldReader in = FieldReader.ofJson(bytes);
      int version = in.requiredInt("version");
      if (version > VERSION) {
        throw new BadInputException(
            "it has version " + version + ", which only a later release reads");
      }
      String owner = in.required("terminal", String.class);
      if (!owner.equals(terminal)) {
        throw new BadInputException(
            "it holds the appointments of %s, not of %s"
                .formatted(Text.quote(owner), Text.quote(terminal)));
      }
      return new SleepState(
          in.requiredLong("made_s"),
          in.requiredLong("valid_until_s"),
          WireCodec.readAppointments(in, 0),
          in.intOr("failed_calls", 0),
          in.intOr("unanswered_calls", 0),
          in.longOr("searching_since_s", 0),
          in.longOr("searched_until_s", 0));

    } catch (BadInputException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new MalformedMessageException(String.valueOf(e.getMessage()));
    }
  }
}
