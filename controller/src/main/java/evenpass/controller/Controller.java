package evenpass.controller;

import evenpass.common.error.BadInputException;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Encoding;
import evenpass.controller.inbox.MessageForwarder;
import evenpass.controller.inbox.WholeMessage;
import evenpass.controller.link.ListenAddress;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.runtime.ControllerThreads;
import evenpass.controller.runtime.Flight;
import evenpass.controller.runtime.FlightSettings;
import evenpass.controller.runtime.LinkSettings;
import evenpass.controller.scenario.Run;
import evenpass.controller.schedule.Scheduler;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A running controller. Any thread may call it.
 *
 * <pre>{@code
 * try (Controller controller = Controller.builder().scenario(file).receiver(modem).start()) {
 *   controller.awaitEnd();
 * }
 * }</pre>
 *
 * <p>Faults while it runs are logged through SLF4J, and it goes on. An {@link OutOfMemoryError}
 * also goes to the thread's {@link Thread.UncaughtExceptionHandler}, which should end the process.
 */
public final class Controller implements AutoCloseable {

  private final Flight flight;
  private boolean closed;

  private Controller(Flight flight) {
    this.flight = flight;
  }

  /** {@return a builder that flies the paper's scenario over CoAP on loopback} */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * {@return the URL that it listens on, or that of its broker} A port of 0 to listen on is
   * replaced by the one that it got.
   */
  public String url() {
    return flight.controller().toString();
  }

  /** {@return the URL of the operator's page, if {@link Builder#http} asked for one} */
  public Optional<String> pageUrl() {
    return flight.pageUrl();
  }

  /** {@return the latest status, which is at most a second old} */
  public ControllerStatus status() {
    return flight.controller().core().status();
  }

  /**
   * Waits until the passes that were asked for are over, or the controller is closed.
   *
   * @throws InterruptedException if the waiting thread is interrupted; the controller goes on
   * @throws IllegalArgumentException if it had to wait for its clock, and then found that the orbit
   *     can't be flown at that time
   */
  public void awaitEnd() throws InterruptedException {
    try {
      flight.controller().core().ended().get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof BadInputException refusal
          ? refusal
          : new IllegalStateException(e);
    }
  }

  /**
   * Stops granting, saves the state, closes the receiver, and ends the controller's threads. It can
   * wait some seconds for the disk. Grants that were sent still hold. Closing again does nothing.
   */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      flight.close();
    }
  }

  /**
   * The settings of a controller, for one thread to make. A value that won't do throws {@link
   * IllegalArgumentException}, at the latest from {@link #start}, which is also when files are
   * read.
   */
  public static final class Builder {
    /** The name under which the inbox keeps how far {@link #onMessage} has read. */
    private static final String PROGRAM = "program";

    private final FlightSettings settings = new FlightSettings();
    private final LinkSettings link = new LinkSettings();

    private Builder() {}

    /**
     * Sets the scenario file. Its roster and orbit are read again whenever they change.
     *
     * @param scenarioFile YAML, as docs/scenario.md describes it
     * @return this builder
     */
    public Builder scenario(Path scenarioFile) {
      settings.scenarioFile = scenarioFile;
      return this;
    }

    /**
     * Flies one satellite of the scenario's orbit. It shares the terminals with the others, which
     * each have a controller with the same scenario. If the scenario names a satellite, this one
     * flies alone in its place.
     *
     * @param name its name or catalogue number
     * @return this builder
     */
    public Builder satellite(String name) {
      settings.satellite = name;
      return this;
    }

    /**
     * Chooses a built-in or plugged-in scheduler in place of the scenario's.
     *
     * @param id as for {@code --scheduler}, such as {@code lookahead} or {@code paper}
     * @return this builder
     */
    public Builder scheduler(String id) {
      settings.scheduler = null;
      return override(run -> run.withScheduler(id));
    }

    /**
     * Uses this scheduler in place of the scenario's.
     *
     * @param own a scheduler that no other controller uses
     * @return this builder
     */
    public Builder scheduler(Scheduler own) {
      settings.scheduler = own;
      return override(run -> run.withScheduler(own.id()));
    }

    /**
     * Overrides the scenario's N_SIC.
     *
     * @param count the most bursts in one slot, from 1 to 1024
     * @return this builder
     */
    public Builder nSic(int count) {
      return override(run -> run.withNSic(count));
    }

    /**
     * Ends after this many passes. By default it runs until it is closed.
     *
     * @param count from 1 to 100,000
     * @return this builder
     */
    public Builder passes(int count) {
      settings.finite = true;
      return override(run -> run.withPasses(count));
    }

    /**
     * Overrides the scenario's seed.
     *
     * @param seed any number; it decides the random choices of the scheduler
     * @return this builder
     */
    public Builder seed(long seed) {
      return override(run -> run.withSeed(seed));
    }

    /**
     * Overrides the scenario's limit on the steps of one search.
     *
     * @param steps from 1 to a million million
     * @return this builder
     */
    public Builder steps(long steps) {
      return override(run -> run.withSteps(steps));
    }

    /**
     * Serves CoAP at this URL. The default is {@code coap://127.0.0.1:5683}, or with keys {@code
     * coaps://127.0.0.1:5684}; port 0 is any. Of this and {@link #broker}, the later call counts.
     *
     * @param url {@code coap://} or {@code coaps://}, a host and optionally a port
     * @return this builder
     * @throws IllegalArgumentException if it is not such a URL
     */
    public Builder listen(String url) {
      link.listen(url);
      return this;
    }

    /**
     * Publishes through the MQTT broker at this URL, in place of serving CoAP.
     *
     * @param url {@code tcp://}, {@code mqtt://}, {@code ssl://}, {@code mqtts://}, {@code ws://}
     *     or {@code wss://}, a host and optionally a port
     * @param messages the form in which it publishes; it reads either
     * @return this builder
     * @throws IllegalArgumentException if it is not such a URL
     */
    public Builder broker(String url, Encoding messages) {
      link.broker(url, messages);
      return this;
    }

    /**
     * Sets {@code controller.keys} or its folder, which a {@code coaps://}, {@code ssl://} or
     * {@code wss://} URL needs. The file is read again whenever it changes.
     *
     * @param path as {@code evenpass keys} wrote it
     * @return this builder
     */
    public Builder keys(Path path) {
      settings.keys = path;
      return this;
    }

    /**
     * Allows plain traffic beyond loopback, where anyone could forge a grant.
     *
     * @return this builder
     */
    public Builder insecure() {
      link.insecure();
      return this;
    }

    /**
     * Attaches a receiver. Without one, every grant is credited as delivered.
     *
     * @param modem a receiver that is not open; the controller opens and closes it
     * @return this builder
     */
    public Builder receiver(Receiver modem) {
      settings.receiver = modem;
      return this;
    }

    /**
     * Keeps the ledger and what was learned in this folder, and resumes from it.
     *
     * @param folder made if it is missing, and locked while the controller runs
     * @return this builder
     */
    public Builder state(Path folder) {
      settings.stateFolder = folder;
      return this;
    }

    /**
     * Takes the terminals' messages, and appends them to {@code messages.jsonl} in this folder. It
     * needs a {@link #receiver}.
     *
     * @param folder made if it is missing, and locked while the controller runs
     * @return this builder
     */
    public Builder inbox(Path folder) {
      settings.inboxFolder = folder;
      return this;
    }

    /**
     * Also hands each message of the {@link #inbox} to this handler, in order and on a thread of
     * its own. A message is handed over again, with the same id, only if the handler throws or the
     * process ends during the call. Messages wait in the inbox for a handler that is slow.
     *
     * @param handler returns once it has the message for good
     * @return this builder
     */
    public Builder onMessage(Consumer<Message> handler) {
      settings.readers.put(
          PROGRAM,
          (inbox, beam, ring) ->
              new MessageForwarder(inbox, PROGRAM, message -> handler.accept(exported(message))));
      return this;
    }

    /**
     * Also publishes each message of the {@link #inbox} through the MQTT broker at this URL, with
     * QoS 1. Messages wait in the inbox while the broker is away, and until {@code evenpass
     * collect} has stored them if that is used. The default is the {@link #broker}, if there is
     * one. A {@link #satellite} that serves CoAP merges its ledger through this broker, and needs
     * no inbox for that.
     *
     * @param url as for {@link #broker}, or {@code none}
     * @return this builder
     * @throws IllegalArgumentException if it is neither
     */
    public Builder ground(String url) {
      link.ground(url);
      return this;
    }

    /**
     * Sets how often the state is saved, which is the most that a crash loses. The default is 10.
     *
     * @param seconds 1 or more
     * @return this builder
     * @throws IllegalArgumentException if it is less
     */
    public Builder stateIntervalS(int seconds) {
      if (seconds < 1) {
        throw new BadInputException("the state interval must be 1 s or more, but is " + seconds);
      }
      settings.stateInterval = Duration.ofSeconds(seconds);
      return this;
    }

    /**
     * Serves Prometheus metrics over HTTP at {@code HOST:PORT}, or at a port on loopback.
     *
     * @param address such as {@code 9464} or {@code 0.0.0.0:9464}
     * @return this builder
     * @throws IllegalArgumentException if it is neither, or the host can't be found
     */
    public Builder metrics(String address) {
      settings.metrics = ListenAddress.parse("--metrics", address);
      return this;
    }

    /**
     * Serves the operator's page and its JSON at {@code HOST:PORT}, or at a port on loopback.
     * Beyond loopback it needs {@link #keys}, and then has TLS and asks for the operator's
     * password, or else {@link #insecure}.
     *
     * @param address such as {@code 8080} or {@code 0.0.0.0:8443}; port 0 is any
     * @return this builder
     * @throws IllegalArgumentException if it is neither, or the host can't be found
     */
    public Builder http(String address) {
      link.http(address);
      return this;
    }

    /**
     * Keeps a flight record in this folder, from which {@code evenpass report} writes results.
     *
     * @param folder made if it is missing, and locked while the controller runs
     * @return this builder
     */
    public Builder record(Path folder) {
      settings.recordFolder = folder;
      return this;
    }

    /**
     * Sets the most that the {@link #record} takes. Its oldest part is deleted to stay within that.
     * The default is 64.
     *
     * @param mebibytes 1 or more
     * @return this builder
     * @throws IllegalArgumentException if it is less
     */
    public Builder recordLimitMib(int mebibytes) {
      if (mebibytes < 1) {
        throw new BadInputException(
            "the record's limit must be 1 MiB or more, but is " + mebibytes);
      }
      settings.recordLimitBytes = (long) mebibytes << 20;
      return this;
    }

    /**
     * For the bench: flies the scenario's passes over and over from now, whatever their date.
     *
     * @return this builder
     */
    public Builder replay() {
      settings.replay = true;
      return this;
    }

    /**
     * Starts the controller. Its first slot is about three seconds away. With an orbit and a clock
     * that has not been set, it grants nothing until the clock is.
     *
     * @return the running controller, which the caller must close
     * @throws IOException if a port or the state folder can't be had, the state is from a later
     *     release, or the receiver doesn't open
     * @throws IllegalArgumentException if a setting or a file is wrong; the message says where and
     *     why
     */
    public Controller start() throws IOException {
      link.complete(settings);
      return new Controller(
          Flight.start(settings, ControllerThreads.real(), link::link, link::ledgerLink));
    }

    private static Message exported(WholeMessage message) {
      return new Message(
          message.queue().terminal(),
          message.id(),
          Instant.ofEpochMilli(message.receivedMs()),
          message.data());
    }

    private Builder override(UnaryOperator<Run> change) {
      settings.overrides = settings.overrides.andThen(change);
      return this;
    }
  }
}
