package evenpass.controller.link.coap;

import evenpass.common.message.GrantMessage;
import evenpass.common.net.Topics;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.WireCodec;
import evenpass.controller.link.FleetLink;
import java.net.InetSocketAddress;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.observe.ObserveRelation;
import org.eclipse.californium.core.server.resources.CoapExchange;
import org.jspecify.annotations.Nullable;

/** One terminal's grants, for its agent and for anyone who looks on. */
final class GrantsResource extends CoapResource {
  /** Observers that vanish say nothing, so the least recently heard makes way for a new one. */
  private static final int MAX_OBSERVERS = 4;

  private final String terminal;
  private final FleetLink.StatusHandler handler;
  private final ObserveClock clock = new ObserveClock();
  private final Deque<ObserveRelation> observers = new ConcurrentLinkedDeque<>();
  private volatile @Nullable ExtendedGrants latest;
  private volatile @Nullable InetSocketAddress sleeper;

  GrantsResource(String terminal, FleetLink.StatusHandler handler) {
    super(Topics.encode(terminal));
    this.terminal = terminal;
    this.handler = handler;
    setObservable(true);
    // A confirmable notification would hold back later grants until it was acknowledged.
    setObserveType(CoAP.Type.NON);
  }

  void publish(ExtendedGrants grants) {
    latest = grants;
    changed();
  }

  /** Ends every observation, without a word to the observers. */
  void dropObservers() {
    List.copyOf(observers).forEach(ObserveRelation::cancel);
  }

  /**
   * A sleeper has a new socket each time that it wakes, so nothing more is sent to the one before.
   */
  void followSleeper(InetSocketAddress source, boolean fallsAsleep) {
    InetSocketAddress closed = fallsAsleep ? source : source.equals(sleeper) ? null : sleeper;
    sleeper = source;
    for (ObserveRelation observer : List.copyOf(observers)) {
      if (observer.getSource().equals(closed)) {
        observer.cancel();
      }
    }
  }

  /** Tells whether this address observes, and if so counts that observer as just heard. */
  boolean refresh(InetSocketAddress source) {
    for (ObserveRelation observer : List.copyOf(observers)) {
      if (observer.getSource().equals(source) && observers.remove(observer)) {
        observers.addLast(observer);
        return !observer.isCanceled();
      }
    }
    return false;
  }

  @Override
  public int getNotificationSequenceNumber() {
    return clock.next();
  }

  @Override
  public void handleGET(CoapExchange exchange) {
    ExtendedGrants last = latest;
    ObserveRelation relation = exchange.advanced().getRelation();
    boolean notification = relation != null && relation.isEstablished();
    ExtendedGrants message = last != null && notification ? last : stillAhead(last);
    Responses.respond(
        exchange, CoAP.ResponseCode.CONTENT, encoding -> WireCodec.encode(message, encoding));
  }

  @Override
  public void addObserveRelation(ObserveRelation relation) {
    super.addObserveRelation(relation);
    for (ObserveRelation other : List.copyOf(observers)) {
      if (other.getSource().equals(relation.getSource()) || observers.size() >= MAX_OBSERVERS) {
        observers.remove(other);
        other.cancel();
      }
    }
    observers.addLast(relation);
  }

  @Override
  public void removeObserveRelation(ObserveRelation relation) {
    observers.remove(relation);
    super.removeObserveRelation(relation);
  }

  /** Returns the last message if none of its slots has begun, and otherwise one with no grants. */
  private ExtendedGrants stillAhead(@Nullable ExtendedGrants last) {
    GrantMessage none = handler.noGrants(terminal);
    return last != null
            && last.message().grants().stream()
                .allMatch(grant -> grant.slot() * last.message().slotMs() > none.sentMs())
        ? last
        : new ExtendedGrants(none);
  }
}
