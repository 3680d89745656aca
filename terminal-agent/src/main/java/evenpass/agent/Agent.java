package evenpass.agent;

import evenpass.agent.link.coap.ControllerAddress;
import evenpass.agent.link.radio.Position;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.radio.Radio;
import evenpass.agent.session.AgentSettings;
import evenpass.common.burst.BurstFormat;
import evenpass.common.error.BadInputException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.net.Urls;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A running agent. It looks for its controller for as long as it takes, and obeys it. Any thread
 * may call it.
 *
 * <pre>{@code
 * try (Agent agent = Agent.builder("t000", radio).maxPowerDbm(33).start()) {
 *   ...
 * }
 * }</pre>
 *
 * <p>Faults while it runs are logged through SLF4J, and it goes on. An {@link OutOfMemoryError}
 * also goes to the thread's {@link Thread.UncaughtExceptionHandler}, which should end the process.
 */
public final class Agent implements AutoCloseable {
  /** The most bytes that a message may have. */
  public static final int MAX_MESSAGE_BYTES = BurstFormat.MAX_MESSAGE_BYTES;

  private final AgentRuntime runtime;

  private Agent(AgentRuntime runtime) {
    this.runtime = runtime;
  }

  /**
   * {@return a builder for one terminal's agent}
   *
   * @param id the terminal's id in the controller's roster: 1 to 64 bytes of UTF-8, with no control
   *     characters
   * @param radio a radio that is not open; the agent opens and closes it
   */
  public static Builder builder(String id, Radio radio) {
    return new Builder(id, radio);
  }

  /**
   * {@return whether the agent takes grants, or why not} One that is asleep is {@code CONNECTING}.
   */
  public TerminalStatus.State state() {
    return runtime.core.state();
  }

  /**
   * {@return when the agent will wake, if it is asleep} A new message can bring that forward. A
   * sleep of over 23 hours is made in steps, and this is the end of the current one.
   */
  public Optional<Instant> asleepUntil() {
    return runtime.core.asleepUntil();
  }

  /**
   * Queues an ordinary message, as {@link #send(byte[], SendOptions)} does.
   *
   * @param data at most {@link #MAX_MESSAGE_BYTES}
   * @throws IOException if the queue is full or can't be written
   */
  public void send(byte[] data) throws IOException {
    send(data, SendOptions.ORDINARY);
  }

  /**
   * Queues a message, and returns once it is on the disk. From then on it is sent until the
   * controller has stored it, also after a restart, unless it expires first.
   *
   * @param data at most {@link #MAX_MESSAGE_BYTES}
   * @param options whether it is urgent, and when it expires
   * @throws QueueFullException if there is no room, and then the message is not queued
   * @throws IOException if it can't be written, and then it is not queued either
   * @throws IllegalArgumentException if it is too long
   * @throws IllegalStateException if the agent has no {@link Builder#queue}, or is closed
   */
  public void send(byte[] data, SendOptions options) throws IOException {
    if (runtime.queue == null) {
      throw new IllegalStateException("the agent was started without a queue");
    }
    if (!runtime.queue.add(options.message(data))) {
      throw new QueueFullException();
    }
  }

  /** {@return how many messages wait for their acknowledgement} It is 0 without a queue. */
  public int waitingMessages() {
    return runtime.queue == null ? 0 : runtime.queue.queue().messages().size();
  }

  /**
   * Disarms and closes the radio, says goodbye, and ends the agent's threads. It can wait some
   * seconds for a radio or a broker that hangs.
   */
  @Override
  public void close() {
    runtime.close();
  }

  /**
   * The settings of an agent, for one thread to make. A value that won't do throws {@link
   * IllegalArgumentException}, at the latest from {@link #start}.
   */
  public static final class Builder {
    final String id;
    final Radio radio;
    final LinkOptions link = new LinkOptions();
    String beam = Ids.DEFAULT_BEAM;
    @Nullable Path queue;
    long queueLimitBytes = MessageQueue.DEFAULT_LIMIT_BYTES;
    boolean sleeps;
    @Nullable Path appointments;
    @Nullable Consumer<Instant> onSleep;
    @Nullable Double maxPowerDbm;
    final LicenceOptions licence = new LicenceOptions();
    int clockToleranceMs = AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS;
    int statusIntervalMs = TerminalStatus.DEFAULT_INTERVAL_MS;

    private Builder(String id, Radio radio) {
      this.id = id;
      this.radio = radio;
    }

    /**
     * Uses CoAP with the controller at this URL. The default is {@code coap://127.0.0.1:5683}, or
     * with a key {@code coaps://127.0.0.1:5684}. Of this and {@link #broker}, the later call
     * counts.
     *
     * @param url {@code coap://} or {@code coaps://}, a host and optionally a port
     * @return this builder
     * @throws IllegalArgumentException if it is not such a URL
     */
    public Builder controller(String url) {
      return controllers(List.of(url));
    }

    /**
     * Uses CoAP with the controllers of a constellation, in place of {@link #controller} or {@link
     * #broker}. With more than one, the agent follows them by their appointments, whether or not it
     * sleeps.
     *
     * @param urls one for each satellite, which may begin with its catalogue number and {@code =}.
     *     The agent finds the others out by asking them all.
     * @return this builder
     * @throws IllegalArgumentException if there is none, or one is not such a URL or is given twice
     */
    public Builder controllers(List<String> urls) {
      link.controllers = ControllerAddress.parseAll(urls);
      link.broker = null;
      return this;
    }

    /**
     * Uses MQTT through the broker at this URL, in place of CoAP.
     *
     * @param url {@code tcp://}, {@code mqtt://}, {@code ssl://}, {@code mqtts://}, {@code ws://}
     *     or {@code wss://}, a host and optionally a port; a WebSocket may have a path, which is
     *     {@code /mqtt} by default
     * @return this builder
     * @throws IllegalArgumentException if it is not such a URL
     */
    public Builder broker(String url) {
      link.broker = Urls.broker(url);
      return this;
    }

    /**
     * Uses the radio itself in place of CoAP or MQTT. The radio must be able to {@link
     * Radio#listen}, and the agent needs a {@link #position}, and a {@link #key} or else {@link
     * #insecure}.
     *
     * @return this builder
     */
    public Builder radioLink() {
      link.usesRadio = true;
      return this;
    }

    /**
     * Sets where the terminal stands, from which the {@link #radioLink} works out its timing, its
     * Doppler shift and its first power.
     *
     * @param latDeg degrees north, from -90 to 90
     * @param lonDeg degrees east, from -180 to 360
     * @return this builder
     * @throws IllegalArgumentException if either is out of its range
     */
    public Builder position(double latDeg, double lonDeg) {
      link.position = Position.of(latDeg, lonDeg);
      return this;
    }

    /**
     * Sets this terminal's key file, which the {@link #radioLink} and a {@code coaps://}, {@code
     * ssl://} or {@code wss://} URL need.
     *
     * @param file as {@code evenpass keys} wrote it for this id; it is read once, at the start
     * @return this builder
     */
    public Builder key(Path file) {
      link.key = file;
      return this;
    }

    /**
     * Allows plain traffic beyond loopback, where anyone could forge a grant.
     *
     * @return this builder
     */
    public Builder insecure() {
      link.insecure = true;
      return this;
    }

    /**
     * Sets the beam whose grants are obeyed. The default is {@code 0}.
     *
     * @param id the {@code beam.id} of the controller's scenario
     * @return this builder
     */
    public Builder beam(String id) {
      beam = id;
      return this;
    }

    /**
     * Sends messages, and keeps them in this folder until they are acknowledged. They come from
     * {@link Agent#send}, and from the files that are renamed into its subfolder {@code outbox}.
     *
     * @param folder made if it is missing, and locked while the agent runs
     * @return this builder
     */
    public Builder queue(Path folder) {
      queue = folder;
      return this;
    }

    /**
     * Sets how much the queue holds. The default is 16384. It never holds over 10,000 messages.
     *
     * @param kib the sum of the messages' lengths, in units of 1024 bytes; 1 or more
     * @return this builder
     * @throws IllegalArgumentException if it is less
     */
    public Builder queueLimitKib(int kib) {
      if (kib < 1) {
        throw new BadInputException("the queue's limit must be 1 KiB or more, but is " + kib);
      }
      queueLimitBytes = 1024L * kib;
      return this;
    }

    /**
     * Sleeps between the appointments that the controller gives it, with the radio powered down and
     * no socket open.
     *
     * @return this builder
     */
    public Builder sleep() {
      sleeps = true;
      return this;
    }

    /**
     * Keeps a sleeping agent's appointments in this file. The default is {@code appointments.json}
     * in the folder of the {@link #queue}. With neither, it searches for the satellite after each
     * start.
     *
     * @param file may be missing, or be one that {@code evenpass appointments} wrote for this id
     * @return this builder
     */
    public Builder appointments(Path file) {
      appointments = file;
      return this;
    }

    /**
     * Sets what is called when a sleeping agent has fallen asleep with everything on the disk, and
     * again after each new message or change of its time to wake. It may suspend the host or switch
     * it off.
     *
     * @param hook is given the time to wake, on a thread of its own and one call at a time
     * @return this builder
     */
    public Builder onSleep(Consumer<Instant> hook) {
      onSleep = hook;
      return this;
    }

    /**
     * Sets the device's own limit. By default only the cap limits the power.
     *
     * @param dbm from -60 to 80
     * @return this builder
     */
    public Builder maxPowerDbm(double dbm) {
      maxPowerDbm = dbm;
      return this;
    }

    /**
     * Sets the licence's duty cycle, which the agent keeps whatever it is granted. With a {@link
     * #queue} the count also survives a restart.
     *
     * @param share the largest share of any hour for which it sends, from 0.000001 to 1
     * @return this builder
     */
    public Builder dutyCycle(double share) {
      licence.dutyCycle = share;
      return this;
    }

    /**
     * Sets the licence's limit on the power and the antenna's gain together, which the agent keeps
     * whatever its caps are. It needs {@link #gainDbi}.
     *
     * @param dbm such that the power which it leaves is from -60 to 80 dBm
     * @return this builder
     */
    public Builder maxEirpDbm(double dbm) {
      licence.maxEirpDbm = dbm;
      return this;
    }

    /**
     * Sets the antenna's gain, which counts towards {@link #maxEirpDbm}.
     *
     * @param dbi from -60 to 90
     * @return this builder
     */
    public Builder gainDbi(double dbi) {
      licence.gainDbi = dbi;
      return this;
    }

    /**
     * Sets how far the clocks may disagree before the agent falls silent. The default is 10.
     *
     * @param ms from 1 to 1000
     * @return this builder
     */
    public Builder clockToleranceMs(int ms) {
      clockToleranceMs = ms;
      return this;
    }

    /**
     * Sets the most time between two statuses. The default is 3000.
     *
     * @param ms from 100 to 3,600,000; a longer one saves energy, and slows recovery
     * @return this builder
     */
    public Builder statusIntervalMs(int ms) {
      statusIntervalMs = ms;
      return this;
    }

    /**
     * Starts the agent. The controller need not be running yet. Nor need the radio work: the agent
     * keeps trying both.
     *
     * @return the running agent, which the caller must close
     * @throws IOException if it can't set up its end of the link
     * @throws IllegalArgumentException if a setting or the key file is wrong; the message says why
     */
    public Agent start() throws IOException {
      AgentRuntime runtime = new AgentRuntime(this);
      runtime.start();
      return new Agent(runtime);
    }
  }
}
