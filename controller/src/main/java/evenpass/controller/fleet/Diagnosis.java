package evenpass.controller.fleet;

import java.util.OptionalDouble;

/** What a controller has learned about one terminal. */
public record Diagnosis(
    OptionalDouble errorDb, double uncertaintyDb, boolean suspended, boolean ignoresCap) {}
