import type { Job } from '../../job/job.js';
import { type Encoded, type Segment, segmentSize } from '../../languages/job-writer.js';
import { concat } from '../../support/bytes.js';
import { abortError, ignore, PrintError } from '../../support/errors.js';
import type { Model } from '../device/device-state.js';
import { type Channel, MANY_QUERIES } from './channel.js';
import type { Handshake } from './handshake.js';
import type { DeviceRecord, UnfinishedCommand } from '../device/device-record.js';
import { EXTRAS, MarkerWindow, restartError } from './marker-window.js';
import type { Outcome, Transfer } from '../session.js';
import { isStopped } from '../status.js';

/** The rest of the buffer is for status queries, and for an answer that noise has faked. */
const WINDOW_SHARE = 0.75;
/** A short line of text, which is about the slowest thing that a buffer can hold. */
const BYTES_PER_LINE = 32;
const POLL_MS = 250;
const WELL_AHEAD_MS = 80;
/** How long a printer is left alone while it writes its flash or restarts. */
const RESTART_MS = { base: 2000, perByte: 0.05 };
/** A handshake line that is low for longer than this may mean a restart. */
const NATURAL_PAUSE_MS = 1000;

/** Where a segment stands towards a picture that goes in one run. */
type Place = 'outside' | 'starts-picture' | 'in-picture';

interface SegmentOptions {
  place?: Place;
  signal?: AbortSignal;
  starting?(): void;
}

/** Sends jobs over one channel, never faster than the printer can take them. */
export class Sender {
  readonly #channel: Channel;
  readonly #model: Model;
  readonly #record: DeviceRecord;
  readonly #handshake: Handshake;
  readonly #markers: MarkerWindow;
  readonly #window: number;
  readonly #slice: number;

  constructor(channel: Channel, model: Model, known: DeviceRecord, handshake: Handshake) {
    this.#channel = channel;
    this.#model = model;
    this.#record = known;
    this.#handshake = handshake;
    this.#window = model.profile.bufferSize * WINDOW_SHARE;
    this.#slice = segmentSize(model.profile) + EXTRAS;
    this.#markers = new MarkerWindow(channel, model.pacer, this.#window, this.#slice);
  }

  /** The handshake must have been prepared. */
  async run({ job, signal, prepare, started, progress }: Transfer): Promise<Outcome> {
    const { bytes, segments, unbroken } = this.#fit(job);
    await prepare?.();
    const longest = segments.reduce((most, { end }, i) => Math.max(most, end - (segments[i - 1]?.end ?? 0)), 0);
    const tallest = segments.reduce((most, { dots }) => Math.max(most, dots), 0);
    this.#record.saveUnfinished({ length: longest, dots: tallest });
    this.#markers.startJob();
    const silences = this.#silences;
    let start = 0;
    let inPicture = false;
    this.#channel.inJob = true;
    try {
      for (const segment of segments) {
        const isPicture = segment.inPicture || segment.end - start > this.#window;
        const place = inPicture ? 'in-picture' : unbroken && isPicture ? 'starts-picture' : 'outside';
        const starting = start ? ignore : started;
        await this.#sendSegment(bytes.subarray(start, segment.end), segment, { place, signal, starting });
        this.#checkSilences(silences);
        inPicture = unbroken && segment.inPicture === true;
        start = segment.end;
        progress(Math.floor((start * job.bytes.length) / bytes.length));
      }
      const outcome = await this.#finish(signal);
      this.#checkSilences(silences);
      this.#record.clearUnfinished();
      return outcome;
    } catch (error) {
      if (error instanceof PrintError && error.code === 'aborted') {
        if (start) await this.#abandon();
      } else {
        const { end, dots } = segments.find(({ end }) => end > start) ?? { end: start + 1, dots: 0 };
        this.#requireResync({ length: end - start, dots });
      }
      throw error;
    } finally {
      this.#channel.inJob = false;
    }
  }

  /** Resolves when the printer is idle. */
  async waitUntilIdle(): Promise<void> {
    if (this.#usesMarkers) await this.#markers.drain();
  }

  async sendPadding(bytes: Uint8Array, dots: number): Promise<void> {
    const { backPressure, isSerialLine: isWire } = this.#channel.link;
    const isBlind = this.#record.replyCapability !== 'sure-markers';
    // The buffer may still be full of what the last page sent, and a serial line's XOFF went to that page.
    if (this.#record.takeInterruptedJob() && isBlind && (!backPressure || isWire))
      await this.#waitForHead((this.#window / BYTES_PER_LINE) * this.#model.profile.lineSpacing);
    await this.#sendSlices(bytes, 0, { paced: true });
    // A picture that the padding has completed may print only now, while the rest of the padding fills the buffer.
    if (dots && isBlind && !backPressure) await this.#waitForHead(dots);
  }

  async #waitForHead(dots: number): Promise<void> {
    this.#model.pacer.add(this.#channel.now(), this.#window, dots);
    await this.#waitUntilBufferHolds(0);
  }

  get #usesMarkers(): boolean {
    return this.#handshake.phase === 'counted';
  }

  /** Whether the answers to markers are known to show how full the buffer is. */
  get #trustsMarkers(): boolean {
    return this.#channel.protocol.markers.repliesInOrder || this.#record.answersInOrder;
  }

  /** How often the printer was out of reach for as long as a restart takes. */
  get #silences(): number {
    const { link, protocol, outages: silences } = this.#channel;
    // Without markers, a long pause on the handshake line is just as likely a slow head.
    return (protocol.hasRealTimeStatus ? silences : 0) + (this.#usesMarkers ? (link.silentPauses ?? 0) : 0);
  }

  /** Pictures go in one run where the link holds the sender back, unless a restart inside one would then be missed. */
  #fit(job: Job): Encoded & { unbroken: boolean } {
    const { link, protocol } = this.#channel;
    const { language, profile } = this.#model;
    if (link.backPressure) {
      const tall = language.reband(job, profile, true);
      const hidesRestart = link.isSerialLine && this.#usesMarkers && !protocol.markers.detectsRestarts;
      if (!hidesRestart || (this.#trustsMarkers && this.#lineShowsRestart(tall))) return { ...tall, unbroken: true };
    }
    return { ...language.reband(job, profile, false), unbroken: false };
  }

  /** A handshake line does, by a long pause, if the head is too fast to cause such a pause itself. */
  #lineShowsRestart({ segments }: Encoded): boolean {
    const { pacer, profile } = this.#model;
    if (this.#channel.link.silentPauses === undefined) return false;
    return segments.every(({ end, dots, inPicture }, i) => {
      const length = end - (segments[i - 1]?.end ?? 0);
      const isPicture = inPicture || length > this.#window;
      return !isPicture || pacer.timeFor(dots) * Math.min(1, profile.bufferSize / length) < NATURAL_PAUSE_MS;
    });
  }

  /** Without markers that wait their turn, nothing else would show that the printer has restarted and lost its buffer. */
  #checkSilences(before: number): void {
    const shownByMarkers = this.#usesMarkers && this.#trustsMarkers;
    if (this.#silences > before && !shownByMarkers) throw restartError();
  }

  async #abandon(): Promise<void> {
    try {
      await this.#sendSegment(this.#channel.protocol.abortJob, { dots: 0 }, {});
      this.#record.clearUnfinished();
    } catch {
      this.#requireResync({ length: 1, dots: 0 });
    }
  }

  #requireResync(unfinished: UnfinishedCommand): void {
    this.#record.noteUnfinished(unfinished);
    this.#handshake.requireResync();
  }

  async #sendSegment(
    bytes: Uint8Array,
    { dots, effect }: Omit<Segment, 'end'>,
    { place = 'outside', signal, starting }: SegmentOptions,
  ): Promise<void> {
    const channel = this.#channel;
    const { protocol, link } = channel;
    const upsets = effect === 'answers' || effect === 'restarts';
    const whole = effect === 'resets' ? concat(bytes, protocol.enableAutoStatus) : bytes;
    const marked = this.#usesMarkers && (protocol.markers.allowedInsideJob || !link.backPressure);
    const fits = whole.length + EXTRAS <= this.#window;
    const paced = !marked || !fits || !this.#trustsMarkers;
    if (this.#usesMarkers && upsets) await this.#markers.drain(signal);
    else if (this.#usesMarkers && place === 'starts-picture') await this.#markers.beforePicture(signal);
    else if (marked && place === 'outside')
      await (fits ? this.#markers.makeRoom(whole.length, signal) : this.#markers.drain(signal));
    if (paced) await this.#paceFor(Math.min(whole.length, this.#slice), signal);
    if (channel.queriesWhileStopped > MANY_QUERIES) await this.#flushQueries(marked, signal);
    if (signal?.aborted) throw abortError(signal);
    if (channel.failure) throw channel.failure;
    starting?.();
    await this.#sendSlices(whole, dots, { paced });
    if (marked) this.#markers.checkPauses();
    if (this.#usesMarkers) this.#markers.add(whole.length, dots);
    if (effect === 'restarts')
      await channel.until(() => false, RESTART_MS.base + whole.length * RESTART_MS.perByte).catch(ignore);
    if (!upsets || !this.#usesMarkers) return;
    this.#handshake.requireResync();
    await this.#handshake.prepare();
    this.#markers.forget();
  }

  /** After a long stop the buffer may be full of queries, and the last of them cut short. */
  async #flushQueries(marked: boolean, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    // A link with back-pressure drops nothing.
    if (channel.link.backPressure) return void (channel.queriesWhileStopped = 0);
    if (marked) await this.#markers.allAnswered(signal);
    else await this.#paceFor(this.#window, signal);
    channel.queriesWhileStopped = 0;
    await channel.send(concat(channel.protocol.padding(2), channel.protocol.enableAutoStatus));
    if (marked) await this.#markers.drain(signal);
  }

  /** In slices, so that each write has its own deadline on a slow line. */
  async #sendSlices(bytes: Uint8Array, dots: number, { paced }: { paced: boolean }): Promise<void> {
    const channel = this.#channel;
    const { pacer } = this.#model;
    for (let at = 0; at < bytes.length; at += this.#slice) {
      const slice = bytes.subarray(at, at + this.#slice);
      // A command that is left half sent can be completed only after the link has been opened anew.
      if (paced)
        await this.#paceFor(slice.length).catch((error: unknown) => {
          if (at) channel.fail(error);
          throw error;
        });
      const busy = Math.max(pacer.timeUntil(0), this.#markers.headTime) + pacer.timeFor(dots);
      await channel.sendPart(slice, at + slice.length === bytes.length, busy);
      if (paced) pacer.add(channel.now(), slice.length, (dots * slice.length) / bytes.length);
    }
    // Some units print a command as it arrives, and others only after its last byte.
    if (paced && bytes.length > this.#window && !channel.link.backPressure) pacer.add(channel.now(), 0, dots);
  }

  async #paceFor(length: number, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const { backPressure, isSerialLine: isWire } = channel.link;
    // While a handshake holds the line with every marker answered, a slow head and a restart look the same.
    const avoidsHandshake = isWire && this.#usesMarkers && !this.#trustsMarkers;
    if (backPressure && !avoidsHandshake) return this.#model.pacer.observe(channel.now(), true);
    await this.#waitUntilBufferHolds(this.#window - length, signal);
  }

  /** Without markers that can be trusted, the only measure of what is left in the buffer is the head's time. */
  async #waitUntilBufferHolds(bytes: number, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const { pacer } = this.#model;
    const greeted = this.#handshake.phase !== 'unsure' && this.#handshake.phase !== 'away';
    const asks =
      (this.#usesMarkers || this.#handshake.phase === 'polled') &&
      channel.protocol.hasRealTimeStatus &&
      channel.canProbe;
    const doubtful = this.#usesMarkers && !this.#trustsMarkers;
    while (pacer.timeUntil(bytes)) {
      if (signal?.aborted) throw abortError(signal);
      if (asks) await this.#waitUntilRunning(signal);
      else if (greeted && isStopped(channel.status)) {
        pacer.observe(channel.now(), false);
        await channel.wait(() => !isStopped(channel.status), { signal });
      }
      if (doubtful && this.#trustsMarkers) return pacer.reset();
      pacer.observe(channel.now(), true);
      const wait = pacer.timeUntil(bytes);
      if (wait) await channel.until(() => signal?.aborted === true, Math.min(wait, POLL_MS));
    }
  }

  /** Asks the printer, and waits while it has stopped or does not answer. */
  async #waitUntilRunning(signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const { markers, hasRealTimeStatus: realTime } = channel.protocol;
    const askedAt = channel.now();
    const asked = channel.probing ? 0 : markers.sent;
    const answered = await channel.probe();
    if (answered && realTime && this.#usesMarkers && !this.#record.answersInOrder)
      await this.#testMarkerOrder(asked, signal);
    if (answered && !isStopped(channel.status)) return;
    this.#model.pacer.observe(channel.now(), false);
    await channel.wait(() => channel.statusAt > askedAt && !isStopped(channel.status), { signal });
  }

  /** A marker that is answered well after a later real-time query has waited its turn. A lost answer proves nothing. */
  async #testMarkerOrder(marker: number, signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    if (await this.#channel.until(() => markers.answered >= marker, WELL_AHEAD_MS)) return;
    await this.#markers.allAnswered(signal);
    this.#record.answersInOrder = true;
  }

  async #finish(signal?: AbortSignal): Promise<Outcome> {
    const channel = this.#channel;
    const { markers, hasRealTimeStatus: realTime } = channel.protocol;
    if (!this.#usesMarkers) {
      if (this.#handshake.phase === 'polled' && realTime) await this.#waitUntilRunning(signal);
      return 'sent';
    }
    await this.#markers.mark(true, signal);
    const doubtful = (): boolean => !markers.lastRepliesInOrder && !this.#record.answersInOrder;
    if (doubtful() && realTime && !markers.blocksSending) await this.#waitUntilRunning(signal);
    await this.#markers.allAnswered(signal);
    // An answer that may have been given on arrival counts only once the head has had its time.
    if (doubtful()) await this.#waitUntilBufferHolds(0, signal);
    else this.#model.pacer.reset();
    if (markers.outOfPaper) {
      channel.report({ online: false, paper: 'out' });
      throw new PrintError('printer-error', 'The paper ran out during the job. Load a new roll.');
    }
    return 'confirmed';
  }
}
