import { type Encoded, type Segment, segmentSize } from '../languages/job-writer.js';
import { MAX_UNANSWERED } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import { concat } from '../support/bytes.js';
import { ignore, PrintError } from '../support/errors.js';
import { abortError, type Channel, MANY_QUERIES } from './channel.js';
import { Handshake, type Knowledge } from './handshake.js';
import type { Pacer } from './pacer.js';
import { isStopped } from './status.js';

export type Outcome = 'confirmed' | 'sent';

export interface Transfer {
  job: Encoded;
  signal?: AbortSignal;
  /** Awaited before the first byte. */
  prepare?(): void | Promise<void>;
  /** Called as the first byte leaves. */
  started?(): void;
  progress?(sent: number): void;
}

/** The rest of the buffer is for status queries, and for an answer that noise has faked. */
const WINDOW_SHARE = 0.75;
/** Room for the marker and the status switch that go with a segment. */
const EXTRAS = 16;
const POLL_MS = 250;
/** How long a printer is left alone while it writes its flash or restarts. */
const RESTART_MS = { base: 2000, perByte: 0.05 };

/** Sends jobs over one channel, never faster than the printer can take them. */
export class Sender {
  readonly handshake: Handshake;
  readonly #channel: Channel;
  readonly #known: Knowledge;
  readonly #pacer: Pacer;
  readonly #window: number;
  readonly #slice: number;
  /** What was sent before each unanswered marker, and since the last one. */
  #marked: { marker: number; bytes: number; dots: number }[] = [];
  #unmarked = { bytes: 0, dots: 0 };
  #pauses: number | undefined;

  constructor(channel: Channel, profile: Profile, known: Knowledge, pacer: Pacer, timeout: number) {
    this.#channel = channel;
    this.#known = known;
    this.#pacer = pacer;
    this.#window = profile.bufferSize * WINDOW_SHARE;
    this.#slice = segmentSize(profile) + EXTRAS;
    this.handshake = new Handshake(channel, known, timeout, (bytes) => this.#sendPaced(bytes, 0));
  }

  async run({ job, signal, prepare, started, progress }: Transfer): Promise<Outcome> {
    const channel = this.#channel;
    await this.handshake.run(true, signal);
    await prepare?.();
    this.#pauses = channel.link.silentPauses;
    let start = 0;
    try {
      for (const segment of job.segments) {
        const bytes = job.bytes.subarray(start, segment.end);
        await this.#sendSegment(bytes, segment, signal, start ? ignore : (started ?? ignore));
        progress?.((start = segment.end));
      }
      return await this.#finish(signal);
    } catch (error) {
      if (error instanceof PrintError && error.code === 'aborted') {
        if (start) await this.#sendSegment(channel.protocol.abandon, { dots: 0 }).catch(() => this.#distrust(1));
      } else this.#distrust((job.segments.find(({ end }) => end > start)?.end ?? start + 1) - start);
      throw error;
    }
  }

  /** Resolves when the printer is idle, so that a query's answer cannot be taken for a marker's. */
  async settle(): Promise<void> {
    await this.handshake.run(true);
    if (this.#known.answersMarkers) await this.#drain();
  }

  #distrust(unfinished: number): void {
    this.#known.unfinished = Math.max(this.#known.unfinished, unfinished);
    this.handshake.done = false;
  }

  async #sendSegment(
    bytes: Uint8Array,
    { dots, effect }: Omit<Segment, 'end'>,
    signal?: AbortSignal,
    starting = ignore,
  ): Promise<void> {
    const channel = this.#channel;
    const { protocol, link } = channel;
    const upsets = effect === 'answers' || effect === 'restarts';
    const whole = effect === 'resets' ? concat(bytes, protocol.rearm) : bytes;
    const counted = this.#known.answersMarkers && (protocol.markers.anywhere || !link.backPressure);
    const fits = whole.length + EXTRAS <= this.#window;
    if (this.#known.answersMarkers && (upsets || (counted && !fits))) await this.#drain(signal);
    else if (counted) await this.#makeRoom(whole.length, signal);
    else await this.#paceFor(Math.min(whole.length, this.#slice), signal);
    if (channel.queriesWhileStopped > MANY_QUERIES) await this.#outwaitQueries(counted, signal);
    if (signal?.aborted) throw abortError(signal);
    if (channel.failure) throw channel.failure;
    starting();
    if (counted && fits) await this.#sendWhole(whole, dots);
    else await this.#sendPaced(whole, dots);
    if (counted) this.#checkPauses(protocol.markers.sent);
    this.#unmarked.bytes += whole.length;
    this.#unmarked.dots += dots;
    if (effect === 'restarts')
      await channel.until(() => false, RESTART_MS.base + whole.length * RESTART_MS.perByte).catch(ignore);
    if (!upsets || !this.#known.answersMarkers) return;
    this.handshake.done = false;
    await this.handshake.run(true);
    this.#unmarked = { bytes: 0, dots: 0 };
  }

  /** After a long stop the buffer may be full of queries, and the last of them cut short. */
  async #outwaitQueries(counted: boolean, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    if (counted) await this.#awaitAnswers(() => this.#allAnswered(), signal);
    else await this.#paceFor(this.#window, signal);
    channel.queriesWhileStopped = 0;
    await channel.send(channel.protocol.padding(2));
    if (counted) await this.#drain(signal);
  }

  /** In slices, so that each write has its own deadline on a slow line. */
  async #sendWhole(bytes: Uint8Array, dots: number, beforeSlice?: (length: number) => Promise<void>): Promise<void> {
    const channel = this.#channel;
    for (let at = 0; at < bytes.length; at += this.#slice) {
      const slice = bytes.subarray(at, at + this.#slice);
      // A command that is left half sent can be completed only after the link has been opened anew.
      await beforeSlice?.(slice.length).catch((error: unknown) => {
        if (at) channel.fail(error);
        throw error;
      });
      await channel.sendPart(
        slice,
        this.#pacer.timeUntil(0) + this.#pacer.timeFor(dots),
        at + slice.length === bytes.length,
      );
      if (beforeSlice) this.#pacer.add(channel.now(), slice.length, (dots * slice.length) / bytes.length);
    }
  }

  #sendPaced(bytes: Uint8Array, dots: number): Promise<void> {
    return this.#sendWhole(bytes, dots, (length) => this.#paceFor(length));
  }

  /** Without markers, the only measure of room is the time that the head has had. */
  async #paceFor(length: number, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const pacer = this.#pacer;
    if (channel.link.backPressure) return pacer.observe(channel.now(), true);
    const asks = this.handshake.done && this.#known.answersProbes && channel.canProbe;
    while (pacer.timeUntil(this.#window - length)) {
      if (signal?.aborted) throw abortError(signal);
      if (asks) await this.#untilRunning(signal);
      else if (this.handshake.done && isStopped(channel.status)) {
        pacer.observe(channel.now(), false);
        await channel.wait(() => !isStopped(channel.status), { signal });
      }
      pacer.observe(channel.now(), true);
      const wait = pacer.timeUntil(this.#window - length);
      if (wait) await channel.until(() => signal?.aborted === true, Math.min(wait, POLL_MS));
    }
  }

  /** Asks the printer, and waits while it has stopped or does not answer. */
  async #untilRunning(signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const askedAt = channel.now();
    if ((await channel.probe()) && !isStopped(channel.status)) return;
    this.#pacer.observe(channel.now(), false);
    await channel.wait(() => channel.heardAt > askedAt && !isStopped(channel.status), { signal });
  }

  #unanswered(): { bytes: number; dots: number } {
    const { answered } = this.#channel.protocol.markers;
    this.#marked = this.#marked.filter(({ marker }) => marker > answered);
    return this.#marked.reduce(
      (sum, entry) => ({ bytes: sum.bytes + entry.bytes, dots: sum.dots + entry.dots }),
      this.#unmarked,
    );
  }

  #awaitAnswers(done: () => boolean, signal?: AbortSignal): Promise<void> {
    return this.#channel.wait(done, { signal, markers: true, busy: this.#pacer.timeFor(this.#unanswered().dots) });
  }

  #allAnswered(): boolean {
    const { sent, answered } = this.#channel.protocol.markers;
    return answered >= sent;
  }

  async #mark(last: boolean, signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    const allowed = markers.mustDrain || markers.exclusive ? 0 : MAX_UNANSWERED - 1;
    await this.#awaitAnswers(() => markers.sent - markers.answered <= allowed, signal);
    const bytes = markers.next(last);
    const busy = this.#pacer.timeFor(this.#unanswered().dots);
    this.#marked.push({ marker: markers.sent, bytes: this.#unmarked.bytes + bytes.length, dots: this.#unmarked.dots });
    this.#unmarked = { bytes: 0, dots: 0 };
    await this.#channel.send(bytes, busy);
    this.#checkPauses(markers.sent - 1);
  }

  /**
   * A handshake line holds everything back while the printer is off, so no marker is lost to a power cut. Only an
   * answer that is still due from before the pause can show that there was none.
   */
  #checkPauses(lastEarlierMarker: number): void {
    const { link, protocol } = this.#channel;
    const paused = link.silentPauses !== this.#pauses;
    this.#pauses = link.silentPauses;
    if (paused && protocol.markers.answered >= lastEarlierMarker)
      throw new PrintError('data-lost', 'The printer was away for a while and may have restarted. Check its power.');
  }

  /** Markers come often, so that a power cut cannot fall between two of them unseen. */
  async #makeRoom(length: number, signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    const stride = markers.stopsSender ? this.#window - EXTRAS : this.#slice;
    if (this.#unmarked.bytes && this.#unmarked.bytes + length > stride) await this.#mark(false, signal);
    await this.#awaitAnswers(
      () => this.#unanswered().bytes + length + EXTRAS <= this.#window && (!markers.exclusive || this.#allAnswered()),
      signal,
    );
  }

  async #drain(signal?: AbortSignal, last = false): Promise<void> {
    if (last || this.#unmarked.bytes) await this.#mark(last, signal);
    await this.#awaitAnswers(() => this.#allAnswered(), signal);
  }

  async #finish(signal?: AbortSignal): Promise<Outcome> {
    if (!this.#known.answersMarkers) {
      if (this.#known.answersProbes) await this.#untilRunning(signal);
      return 'sent';
    }
    await this.#drain(signal, true);
    if (this.#channel.protocol.markers.outOfPaper) {
      this.#channel.report({ online: false, paper: 'out' });
      throw new PrintError('printer-error', 'The paper ran out during the job. Load a new roll.');
    }
    return 'confirmed';
  }
}
