package evenpass.controller.visibility;

/** Hears of each contact as a search finds it, and can end a long search by throwing. */
public interface ContactListener {
  ContactListener NONE = (firstSlot, slots) -> {};

  void found(long firstSlot, long slots);
}
