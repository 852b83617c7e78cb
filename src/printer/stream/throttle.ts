import { abortError } from '../../support/errors.js';
import type { DeviceRecord } from '../device/device-record.js';
import { isStopped } from '../status.js';
import { JOB_POLL_MS, MARKER_DELAY_MS } from '../time-limits.js';
import type { Channel } from './channel.js';
import type { Synchroniser } from './synchroniser.js';
import type { MarkerWindow } from './marker-window.js';
import type { Pacer } from './pacer.js';

export interface ThrottleParts {
  channel: Channel;
  synchroniser: Synchroniser;
  record: DeviceRecord;
  pacer: Pacer;
  markerWindow: MarkerWindow;
}

/** Holds a job back by the `Pacer`'s estimate, where neither the link nor markers show how full the buffer is. */
export class Throttle {
  readonly parts: ThrottleParts;

  constructor(parts: ThrottleParts) {
    this.parts = parts;
  }

  get usesMarkers(): boolean {
    return this.parts.synchroniser.phase === 'counted';
  }

  /** Whether a marker's reply is known to come only after the printing. A clone may reply as the marker arrives. */
  get trustsMarkers(): boolean {
    const { channel, record } = this.parts;
    return channel.protocol.markers.repliesInOrder || record.hasShownRepliesInOrder;
  }

  /** Waits until the buffer has room for `length` more bytes. A link with back-pressure usually does that by itself. */
  async waitForRoom(length: number, signal?: AbortSignal): Promise<void> {
    const { channel, pacer, markerWindow } = this.parts;
    const { backPressure, isSerialLine } = channel.link;
    // If a handshake line paused while every marker was answered, a slow head could not be told from a restart.
    const mustNotFillBuffer = isSerialLine && this.usesMarkers && !this.trustsMarkers;
    if (backPressure && !mustNotFillBuffer) return pacer.observe(channel.now(), true);
    await this.waitUntilBufferHolds(markerWindow.size - length, signal);
  }

  /** Waits until the estimate is that the buffer holds at most `bytes`. Time in which the printer is stopped does not count. */
  async waitUntilBufferHolds(bytes: number, signal?: AbortSignal): Promise<void> {
    const { channel, synchroniser, pacer } = this.parts;
    const isSynced = synchroniser.phase !== 'unsynced' && synchroniser.phase !== 'away';
    const polls = synchroniser.isAnswering && channel.protocol.hasRealTimeStatus && channel.canPoll;
    const hadUntrustedMarkers = this.usesMarkers && !this.trustsMarkers;
    while (pacer.timeUntil(bytes)) {
      if (signal?.aborted) throw abortError(signal);
      if (polls) await this.waitUntilRunning(signal);
      else if (isSynced && isStopped(channel.status)) {
        pacer.observe(channel.now(), false);
        await channel.waitWhileStopped(signal);
      }
      // The poll has just shown that the markers can be trusted, so they measure the buffer from now on.
      if (hadUntrustedMarkers && this.trustsMarkers) return pacer.reset();
      pacer.observe(channel.now(), true);
      const rest = pacer.timeUntil(bytes);
      if (rest) await channel.until(() => signal?.aborted === true, Math.min(rest, JOB_POLL_MS));
    }
  }

  /** Waits for as long as the head needs for a full buffer that moves the paper by `dots`. */
  async waitForFullBuffer(dots: number): Promise<void> {
    const { channel, pacer, markerWindow } = this.parts;
    pacer.add(channel.now(), markerWindow.size, dots);
    await this.waitUntilBufferHolds(0);
  }

  /** Polls the printer, and waits while it is stopped or does not answer. */
  async waitUntilRunning(signal?: AbortSignal): Promise<void> {
    const { channel, record, pacer } = this.parts;
    const { markers, hasRealTimeStatus } = channel.protocol;
    const polledAt = channel.now();
    // A poll that is under way may have been sent before any of the open markers.
    const lastMarkerBeforePoll = channel.isPolling ? 0 : markers.sent;
    const answered = await channel.poll();
    if (answered && hasRealTimeStatus && this.usesMarkers && !record.hasShownRepliesInOrder)
      await this.#testMarkerOrder(lastMarkerBeforePoll, signal);
    if (answered && !isStopped(channel.status)) return;
    pacer.observe(channel.now(), false);
    await channel.wait(() => channel.statusAt > polledAt && !isStopped(channel.status), { signal });
  }

  /**
   * A marker that is answered well after a later real-time poll must have waited for the head, so this unit's markers
   * can be trusted. That is noted only once the reply has come, since a lost reply would prove nothing.
   */
  async #testMarkerOrder(marker: number, signal?: AbortSignal): Promise<void> {
    const { channel, record, markerWindow } = this.parts;
    if (await channel.until(() => channel.protocol.markers.answered >= marker, MARKER_DELAY_MS)) return;
    await markerWindow.allAnswered(signal);
    record.hasShownRepliesInOrder = true;
  }
}
