package evenpass.controller.dispatch;

/** Says which safety rule a slot would break. It always means a fault in the controller. */
final class UnsafeSlotException extends Exception {
  UnsafeSlotException(String message) {
    super(message);
  }
}
