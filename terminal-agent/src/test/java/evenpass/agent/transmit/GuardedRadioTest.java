package evenpass.agent.transmit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import evenpass.agent.radio.Radio;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.mockito.InOrder;
import org.mockito.stubbing.Answer;

class GuardedRadioTest {
  private final Radio radio = mock(Radio.class);
  private final Radio guarded = new GuardedRadio(radio);
  private final Semaphore release = new Semaphore(0);
  private final Answer<Void> hang =
      call -> {
        release.acquireUninterruptibly();
        return null;
      };

  @Test
  void leavesAHungRadioAloneAndDisarmsItOnceItReturns() throws IOException {
    doAnswer(hang).when(radio).backlogBits();
    awaitOpen();
    assertThatThrownBy(guarded::backlogBits).hasMessageContaining("took more than");
    assertThat(guarded.maxPowerDbm()).isEmpty();
    guarded.disarm();
    guarded.close();
    assertThatThrownBy(guarded::open).hasMessageContaining("has not returned");
    verify(radio, never()).disarm();

    release.release();
    awaitOpen();
    InOrder order = inOrder(radio);
    order.verify(radio).disarm();
    order.verify(radio).close();
    order.verify(radio).open();
  }

  @Test
  void letsASlowRadioGoOnOpening() throws IOException {
    doAnswer(hang).when(radio).open();
    assertThatThrownBy(guarded::open).isInstanceOf(StillOpeningException.class);
    assertThatThrownBy(guarded::open).isInstanceOf(StillOpeningException.class);
    release.release();
    awaitOpen();
    verify(radio).open();
  }

  @Test
  void takesAnErrorForAFaultOfTheRadio() throws IOException {
    doThrow(new UnsatisfiedLinkError("no libradio")).when(radio).disarm();
    assertThatThrownBy(guarded::disarm)
        .isInstanceOf(IOException.class)
        .hasRootCauseMessage("no libradio");
  }

  private void awaitOpen() {
    await().ignoreExceptionsInstanceOf(IOException.class).untilAsserted(guarded::open);
  }
}
