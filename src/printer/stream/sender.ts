import type { Job } from '../../job/job.js';
import { type Encoded, type Segment, segmentSize } from '../../languages/job-writer.js';
import { concat } from '../../support/bytes.js';
import { abortError, ignore, PrintError } from '../../support/errors.js';
import { type DeviceRecord, type UnfinishedCommand, UNKNOWN_COMMAND } from '../device/device-record.js';
import type { Model } from '../device/device-state.js';
import type { Outcome, Transfer } from '../session.js';
import { HANDSHAKE_PAUSE_MS, RESTART_MS } from '../time-limits.js';
import type { Channel } from './channel.js';
import type { Synchroniser } from './synchroniser.js';
import { LabelTracker } from './label-tracker.js';
import { MARKER_BYTES, MarkerWindow, restartError } from './marker-window.js';
import { type Place, planSegment, sendsPicturesUnbroken } from './segment-rules.js';
import { Throttle } from './throttle.js';
import { MANY_POLLS } from './wait-rules.js';

/** The share of the buffer that a job may fill. The rest is for polls, and for a marker's reply that noise has faked. */
const WINDOW_SHARE = 0.75;
/** The bytes in a short line of text. Such lines are about the slowest content that a buffer can hold. */
const BYTES_PER_LINE = 32;
/** A poll has three bytes, so this much padding completes one that a full buffer has cut short. */
const POLL_PADDING = 2;

interface SegmentOptions {
  place?: Place;
  signal?: AbortSignal;
  /** Called just before the segment's first byte. */
  onSending?(): void;
}

const lengthOf = (segments: readonly Segment[], index: number): number =>
  segments[index].end - (segments[index - 1]?.end ?? 0);

/** Sends jobs over one channel, segment by segment, and never faster than the printer can take them. */
export class Sender {
  readonly #channel: Channel;
  readonly #model: Model;
  readonly #record: DeviceRecord;
  readonly #synchroniser: Synchroniser;
  readonly #markerWindow: MarkerWindow;
  readonly #throttle: Throttle;
  /** The most bytes in one write. */
  readonly #sliceSize: number;

  constructor(channel: Channel, model: Model, record: DeviceRecord, synchroniser: Synchroniser) {
    const { profile, pacer } = model;
    this.#channel = channel;
    this.#model = model;
    this.#record = record;
    this.#synchroniser = synchroniser;
    this.#sliceSize = segmentSize(profile) + MARKER_BYTES;
    this.#markerWindow = new MarkerWindow(channel, pacer, profile.bufferSize * WINDOW_SHARE, this.#sliceSize);
    this.#throttle = new Throttle({ channel, synchroniser, record, pacer, markerWindow: this.#markerWindow });
  }

  /** Sends one job. `Synchroniser.prepare` must have resolved just before. */
  async run({ job, signal, onStart, started, progress }: Transfer): Promise<Outcome> {
    const { bytes, segments, isUnbroken } = this.#rebandForLink(job);
    await onStart?.();
    this.#record.saveUnfinished({
      length: segments.reduce((most, _, index) => Math.max(most, lengthOf(segments, index)), 0),
      dots: segments.reduce((most, { dots }) => Math.max(most, dots), 0),
    });
    this.#markerWindow.startJob();
    const outagesBefore = this.#outages;
    let start = 0;
    let isInPicture = false;
    const labels = new LabelTracker(segments, this.#throttle);
    this.#channel.isInJob = true;
    try {
      for (const segment of segments) {
        const length = segment.end - start;
        const startsPicture = isUnbroken && this.#isPicture(segment, length);
        const place = isInPicture ? 'in-picture' : startsPicture ? 'starts-picture' : 'outside-picture';
        const onSending = start === 0 ? started : ignore;
        await this.#sendSegment(bytes.subarray(start, segment.end), segment, { place, signal, onSending });
        this.#throwIfMayHaveRestarted(outagesBefore);
        isInPicture = isUnbroken && segment.inPicture === true;
        start = segment.end;
        progress(Math.floor((start * job.bytes.length) / bytes.length));
        await labels.afterSegment(segment, length, signal);
      }
      const outcome = labels.isProven ? 'confirmed' : await this.#finish(signal);
      this.#throwIfMayHaveRestarted(outagesBefore);
      this.#record.clearUnfinished();
      return outcome;
    } catch (error) {
      if (error instanceof PrintError && error.code === 'aborted') {
        if (start > 0) await this.#endAbortedJob();
      } else {
        // The printer may have received any part of the segment that was under way.
        const { end, dots } = segments.find(({ end }) => end > start) ?? { end: start + 1, dots: 0 };
        this.#requireResync({ length: end - start, dots });
      }
      throw error;
    } finally {
      this.#channel.isInJob = false;
    }
  }

  /** Resolves when the printer has printed everything, as far as markers can show that. */
  async waitUntilIdle(): Promise<void> {
    if (this.#throttle.usesMarkers) await this.#markerWindow.drain();
  }

  /** Sends the synchroniser's padding. `dots` is how far the command that it completes may move the paper. */
  async sendPadding(bytes: Uint8Array, dots: number): Promise<void> {
    const { backPressure, isSerialLine } = this.#channel.link;
    const cannotShowBusy = this.#record.replyCapability !== 'sure-markers';
    // The buffer may still be full of the previous page's job, and a serial printer has sent its XOFF to that page.
    if (this.#record.takeInterruptedJob() && cannotShowBusy && (!backPressure || isSerialLine))
      await this.#throttle.waitForFullBuffer(
        (this.#markerWindow.size / BYTES_PER_LINE) * this.#model.profile.lineSpacing,
      );
    await this.#sendSlices(bytes, 0, true);
    // A picture that the padding has completed may print only now, while the rest of the padding fills the buffer.
    if (dots && cannotShowBusy && !backPressure) await this.#throttle.waitForFullBuffer(dots);
  }

  /** How often the printer was out of reach for as long as a restart takes. */
  get #outages(): number {
    const { link, protocol, outages } = this.#channel;
    // Without markers, a long pause of the handshake line is just as likely to be a slow head.
    return (protocol.hasRealTimeStatus ? outages : 0) + (this.#throttle.usesMarkers ? (link.silentPauses ?? 0) : 0);
  }

  /** A restart empties the buffer. Trusted markers would show that loss, but without them any outage may have been one. */
  #throwIfMayHaveRestarted(outagesBefore: number): void {
    const { usesMarkers, trustsMarkers } = this.#throttle;
    if (this.#outages > outagesBefore && !(usesMarkers && trustsMarkers)) throw restartError();
  }

  /** A segment that is larger than the window can only be a tall band. */
  #isPicture({ inPicture }: Segment, length: number): boolean {
    return inPicture === true || length > this.#markerWindow.size;
  }

  #rebandForLink(job: Job): Encoded & { isUnbroken: boolean } {
    const { link, protocol } = this.#channel;
    const { language, profile } = this.#model;
    const preferred = language.reband(job, profile, link.backPressure);
    const isUnbroken = sendsPicturesUnbroken({
      backPressure: link.backPressure,
      isSerialLine: link.isSerialLine === true,
      usesMarkers: this.#throttle.usesMarkers,
      trustsMarkers: this.#throttle.trustsMarkers,
      markersDetectRestarts: protocol.markers.detectsRestarts,
      lineDetectsRestarts: link.silentPauses !== undefined && this.#isHeadTooFastToPause(preferred),
    });
    return { ...(isUnbroken || !link.backPressure ? preferred : language.reband(job, profile, false)), isUnbroken };
  }

  /** Whether the head prints a full buffer of any of the pictures in less time than a suspicious pause takes. */
  #isHeadTooFastToPause({ segments }: Encoded): boolean {
    const { pacer, profile } = this.#model;
    return segments.every((segment, index) => {
      const length = lengthOf(segments, index);
      const timeForBuffer = pacer.timeFor(segment.dots) * Math.min(1, profile.bufferSize / length);
      return !this.#isPicture(segment, length) || timeForBuffer < HANDSHAKE_PAUSE_MS;
    });
  }

  /** Leaves any mode that the job has entered, so that the next job prints as usual. */
  async #endAbortedJob(): Promise<void> {
    try {
      await this.#sendSegment(this.#channel.protocol.abortJob, { dots: 0 }, {});
      this.#record.clearUnfinished();
    } catch {
      this.#requireResync(UNKNOWN_COMMAND);
    }
  }

  #requireResync(unfinished: UnfinishedCommand): void {
    this.#record.noteUnfinished(unfinished);
    this.#synchroniser.requireResync();
  }

  async #sendSegment(
    segment: Uint8Array,
    { dots, effect }: Omit<Segment, 'end'>,
    { place = 'outside-picture', signal, onSending }: SegmentOptions,
  ): Promise<void> {
    const channel = this.#channel;
    const { protocol, link } = channel;
    const { usesMarkers, trustsMarkers } = this.#throttle;
    // A reset switches automatic status off, so it is switched on again in the same write.
    const bytes = effect === 'resets' ? concat(segment, protocol.enableAutoStatus) : segment;
    const spoilsCount = effect === 'answers' || effect === 'restarts';
    const { waitFor, isMarked, isPaced } = planSegment({
      usesMarkers,
      trustsMarkers,
      allowsMarkersInsideJob: protocol.markers.allowedInsideJob,
      backPressure: link.backPressure,
      fitsWindow: bytes.length + MARKER_BYTES <= this.#markerWindow.size,
      spoilsCount,
      place,
    });

    if (waitFor === 'room') await this.#markerWindow.makeRoom(bytes.length, signal);
    if (waitFor === 'empty') await this.#markerWindow.drain(signal);
    if (waitFor === 'picture') await this.#markerWindow.beforePicture(signal);
    if (isPaced) await this.#throttle.waitForRoom(Math.min(bytes.length, this.#sliceSize), signal);
    if (channel.pollsWhileStopped > MANY_POLLS) await this.#flushPolls(isMarked, signal);
    if (signal?.aborted) throw abortError(signal);
    if (channel.failure) throw channel.failure;

    onSending?.();
    await this.#sendSlices(bytes, dots, isPaced);

    if (isMarked) this.#markerWindow.checkPauses();
    if (usesMarkers) this.#markerWindow.add(bytes.length, dots);
    if (effect === 'restarts')
      await channel.until(() => false, RESTART_MS.base + bytes.length * RESTART_MS.perByte).catch(ignore);
    if (spoilsCount && usesMarkers) {
      this.#synchroniser.requireResync();
      await this.#synchroniser.prepare();
      this.#markerWindow.forget();
    }
  }

  /** After a long stop, the buffer may be full of polls, and the last of them may have been cut short. */
  async #flushPolls(isMarked: boolean, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    // A link with back-pressure has dropped no byte.
    if (channel.link.backPressure) return void (channel.pollsWhileStopped = 0);
    if (isMarked) await this.#markerWindow.allAnswered(signal);
    else await this.#throttle.waitForRoom(this.#markerWindow.size, signal);
    channel.pollsWhileStopped = 0;
    await channel.send(concat(channel.protocol.padding(POLL_PADDING), channel.protocol.enableAutoStatus));
    if (isMarked) await this.#markerWindow.drain(signal);
  }

  /** Writes in slices, so that each write has its own deadline. One deadline for a tall band would pass on a slow line. */
  async #sendSlices(bytes: Uint8Array, dots: number, isPaced: boolean): Promise<void> {
    const channel = this.#channel;
    const { pacer } = this.#model;
    for (let at = 0; at < bytes.length; at += this.#sliceSize) {
      const slice = bytes.subarray(at, at + this.#sliceSize);
      if (isPaced)
        await this.#throttle.waitForRoom(slice.length).catch((error: unknown) => {
          // The channel sends nothing else while a command is half sent, so only a new link can complete it.
          if (at > 0) channel.fail(error);
          throw error;
        });
      const headTime = Math.max(pacer.timeUntil(0), this.#markerWindow.headTime) + pacer.timeFor(dots);
      await channel.sendPart(slice, at + slice.length === bytes.length, headTime);
      if (isPaced) pacer.add(channel.now(), slice.length, (dots * slice.length) / bytes.length);
    }
    // Some units print a long command as it arrives, and others only after its last byte. The estimate allows for both.
    if (isPaced && bytes.length > this.#markerWindow.size && !channel.link.backPressure)
      pacer.add(channel.now(), 0, dots);
  }

  /** Sends the job's last marker, and waits until its reply proves that the job is printed. */
  async #finish(signal?: AbortSignal): Promise<Outcome> {
    const channel = this.#channel;
    const throttle = this.#throttle;
    const { markers, hasRealTimeStatus } = channel.protocol;
    if (!throttle.usesMarkers) {
      // A last poll shows whether the printer has stopped during the job.
      if (this.#synchroniser.phase === 'status-only' && hasRealTimeStatus) await throttle.waitUntilRunning(signal);
      return 'sent';
    }
    await this.#markerWindow.mark(true, signal);
    const mayReplyEarly = (): boolean => !markers.lastRepliesInOrder && !this.#record.hasShownRepliesInOrder;
    // This poll can show that the replies do wait for the head, which saves the estimate below.
    if (mayReplyEarly() && hasRealTimeStatus && !markers.blocksSending) await throttle.waitUntilRunning(signal);
    await this.#markerWindow.allAnswered(signal);
    // A reply that may have been given as the marker arrived counts only once the head has had its time.
    if (mayReplyEarly()) await throttle.waitUntilBufferHolds(0, signal);
    else this.#model.pacer.reset();
    if (markers.outOfPaper) {
      channel.report({ online: false, paper: 'out' });
      throw new PrintError('printer-error', 'The paper ran out during the job. Load a new roll.');
    }
    return 'confirmed';
  }
}
