package evenpass.controller.link;

import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.visibility.ConstellationMember;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The controller's way to the others of its constellation. It never makes a caller wait. */
public interface LedgerLink extends AutoCloseable {
  /** Makes a link, once the controller's beam, satellite and keys are known. */
  interface Connector {
    /** Returns nothing if there is no way to the others. The ring is null if there are no keys. */
    Optional<LedgerLink> create(String beam, ConstellationMember member, @Nullable KeyRing ring);
  }

  /**
   * Takes this satellite's latest pages, and keeps them until they can be sent. It is called
   * regularly.
   */
  void send(List<LedgerPage> pages);

  /** Returns at most so many of the pages that have arrived. */
  List<LedgerPage> receive(int most);

  @Override
  void close();
}
