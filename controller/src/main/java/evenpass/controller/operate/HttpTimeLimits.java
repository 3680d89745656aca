package evenpass.controller.operate;

/**
 * The time limits of the JDK's HTTP server, which has no other way to drop a client that has
 * stalled. It reads them once for the whole JVM, and Prometheus's client sets far longer ones if it
 * comes first. So call {@link #apply} before creating either kind of server.
 */
public final class HttpTimeLimits {
  public static final int REQUEST_S = 10;
  public static final int RESPONSE_S = 120;

  private HttpTimeLimits() {}

  /** Sets the limits, unless the user has. */
  public static void apply() {
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "" + REQUEST_S);
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "" + RESPONSE_S);
  }
}
