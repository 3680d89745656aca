package evenpass.agent.transmit;

import java.io.IOException;

/**
 * The radio is neither ready nor broken yet. Opening or waking it again asks how far it has come.
 */
public final class StillOpeningException extends IOException {}
