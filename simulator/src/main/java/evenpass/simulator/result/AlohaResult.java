package evenpass.simulator.result;

/** The best settings of one kind of random access for a run's messages, and what they achieve. */
public record AlohaResult(AlohaVariant variant, AlohaSettings settings, MessageFigures figures) {}
