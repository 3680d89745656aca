package evenpass.simulator.endtoend.links;

import evenpass.common.time.RealLoop;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A receiver that decodes every burst which an agent with {@code --radio stdout} has printed. */
final class PrintedBursts implements Receiver {
  private final Supplier<Program> agent;
  private final RealLoop loop = new RealLoop("printed-bursts", Throwable::printStackTrace);
  private BiConsumer<Outcome, byte[]> outcomes;

  PrintedBursts(Supplier<Program> agent) {
    this.agent = agent;
  }

  @Override
  public String id() {
    return "printed";
  }

  @Override
  public void open(Consumer<Outcome> controller) {
    throw new AssertionError("the controller asks for the bytes");
  }

  @Override
  public void openWithPayloads(BiConsumer<Outcome, byte[]> controller) {
    outcomes = controller;
  }

  @Override
  public void expect(SlotPlan plan) {
    loop.after(
        plan.start().toEpochMilli() + 100 - loop.wallMs(),
        () -> plan.bursts().forEach(burst -> report(plan.slot(), burst.terminal())));
  }

  @Override
  public void close() {
    loop.close();
  }

  private void report(long slot, String terminal) {
    try {
      Matcher burst =
          Pattern.compile("\"slot\":" + slot + ",.*\"data\":\"([^\"]*)")
              .matcher(String.join("\n", agent.get().lines()));
      boolean wasSent = burst.find();
      outcomes.accept(
          new Outcome(slot, terminal, wasSent, OptionalDouble.empty()),
          Base64.getDecoder().decode(wasSent ? burst.group(1) : ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
