package evenpass.simulator.endtoend.radio;

import static evenpass.simulator.endtoend.radio.AgentBench.BEAM;
import static evenpass.simulator.endtoend.radio.AgentBench.ID;
import static evenpass.simulator.endtoend.radio.AgentBench.SLOT_MS;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.Fragment;
import evenpass.common.message.TerminalStatus;
import evenpass.common.radiolink.PacketKind;
import evenpass.common.radiolink.StatusBurst;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;
import evenpass.controller.fleet.LastStatus;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.simulator.keys.KeyIssuer;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A burst that is forged or replayed gives the controller no status and no message. */
class ForgedBurstTest {
  private static final FleetKeys KEYS = KeyIssuer.newFleet().enrolling(List.of(ID, "t001")).keys();
  private static final TerminalIdentity OWN = new TerminalIdentity(BEAM, ID, KEYS.credential(ID));
  private static final int SESSION = 7;

  private final KeyRing ring = new KeyRing(KEYS);
  private ControllerBench controller;

  @BeforeEach
  void start() throws Exception {
    controller = new ControllerBench(ring);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyTheTerminalsOwnBurstForThisSlotSatelliteRunAndBeamCounts(boolean isOpen) {
    long run = controller.run();
    List<LongFunction<byte[]>> forgeries =
        List.of(
            slot -> burst(OWN, 0, run, slot - 1),
            slot -> burst(OWN, 5, run, slot),
            slot -> burst(OWN, 0, run - 1, slot),
            slot -> burst(new TerminalIdentity("other", ID, KEYS.credential(ID)), 0, run, slot),
            slot -> burst(new TerminalIdentity(BEAM, ID, KEYS.credential("t001")), 0, run, slot),
            slot -> burst(new TerminalIdentity(BEAM, ID, null), 0, run, slot),
            slot -> burst(new TerminalIdentity(BEAM, "stranger", null), 0, run, slot),
            slot -> withChangedMessage(burst(OWN, 0, run, slot)),
            slot -> new byte[0]);

    for (LongFunction<byte[]> forgery : forgeries) {
      send(isOpen, forgery);
      assertThat(controller.statusOf(ID)).isNull();
      assertThat(controller.inbox()).isEmpty();
    }

    send(isOpen, slot -> burst(OWN, 0, run, slot));
    assertThat(controller.statusOf(ID).session()).isEqualTo(SESSION);
    assertThat(controller.inbox()).hasSize(1);
  }

  @Test
  void aTerminalCannotUseAnothersGrant() {
    TerminalIdentity other = new TerminalIdentity(BEAM, "t001", KEYS.credential("t001"));

    send(false, slot -> burst(other, 0, controller.run(), slot));

    assertThat(controller.statusOf(ID)).isNull();
    assertThat(controller.statusOf("t001")).isNull();
    assertThat(controller.inbox()).isEmpty();
  }

  @Test
  void aBurstThatIsReplayedInItsOwnSlotOrALaterOneCountsOnce() {
    long slot = controller.passOpenSlot();
    byte[] burst = burst(OWN, 0, controller.run(), slot);
    controller.modem().reportOpen(slot, List.of(burst, burst));
    controller.advance(100);
    LastStatus first = controller.statusOf(ID);

    controller.modem().reportOpen(slot, List.of(burst));
    send(true, later -> burst);

    assertThat(controller.statusOf(ID)).isNotNull().isSameAs(first);
    assertThat(controller.inbox()).hasSize(1);
  }

  @Test
  void aRevokedKeyGetsNoAnswerAndANewOneIsGrantedUnasked() {
    KeyIssuer revoked = new KeyIssuer(KEYS).revoking(List.of(ID));
    ring.replace(revoked.keys());
    controller.packets().clear();

    send(true, slot -> burst(OWN, 0, controller.run(), slot));
    controller.advance(1000);

    assertThat(controller.statusOf(ID)).isNull();
    assertThat(controller.inbox()).isEmpty();
    assertThat(addressesOfAnswers()).isNotEmpty().doesNotContain(OWN.address());
    ring.replace(revoked.issuing(List.of(ID)).keys());
    controller.advance(2000);
    assertThat(addressesOfAnswers()).contains(OWN.address());
  }

  private List<Integer> addressesOfAnswers() {
    return controller.packets().stream()
        .filter(packet -> PacketKind.of(packet) == PacketKind.ANSWER)
        .map(packet -> TerminalIdentity.addressIn(packet).orElseThrow())
        .toList();
  }

  private void send(boolean isOpen, LongFunction<byte[]> burstForSlot) {
    if (isOpen) {
      long slot = controller.passOpenSlot();
      controller.modem().reportOpen(slot, List.of(burstForSlot.apply(slot)));
    } else {
      long slot = controller.passGrantedSlot(ID);
      controller.modem().reportGranted(slot, ID, burstForSlot.apply(slot));
    }
    controller.advance(0);
  }

  private static byte[] burst(TerminalIdentity sender, int satellite, long run, long slot) {
    ExtendedStatus status =
        new ExtendedStatus(
            new TerminalStatus(SESSION, 0, 600_000, TerminalStatus.State.READY, null, 0L, 0, 0, 0),
            new QueueStatus(9, 0, 0, 0, null, false),
            Sleep.NEVER,
            false);
    byte[] messages =
        new BurstFormat(9, BurstCheck.NONE)
            .write(List.of(new Fragment(0, 0, new byte[20], true)), slot * SLOT_MS);
    return new StatusBurst(status, 30, messages).write(sender, satellite, run, slot * SLOT_MS);
  }

  private static byte[] withChangedMessage(byte[] burst) {
    burst[burst.length - 10] ^= 1;
    return burst;
  }
}
