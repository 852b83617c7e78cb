import { MAX_UNANSWERED } from '../../languages/protocol.js';
import { PrintError } from '../../support/errors.js';
import type { Channel } from './channel.js';
import type { Pacer } from './pacer.js';

/** The room that a segment needs for the marker after it, and for the command that switches automatic status on. */
export const MARKER_BYTES = 16;

export function restartError(): PrintError {
  return new PrintError('data-lost', 'The printer was away for a while and may have restarted. Check its power.');
}

interface Load {
  bytes: number;
  dots: number;
}

/**
 * Flow control by markers. It puts markers between a job's segments. The bytes after the last answered marker may
 * still be in the printer's buffer, so it keeps them within `size`.
 */
export class MarkerWindow {
  readonly #channel: Channel;
  readonly #pacer: Pacer;
  /** The most bytes that may be unanswered. */
  readonly size: number;
  readonly #stride: number;
  /** What was sent before each unanswered marker. */
  #marked: (Load & { marker: number })[] = [];
  /** What was sent since the last marker. */
  #unmarked: Load = { bytes: 0, dots: 0 };
  /** The link's count of unexplained pauses when it was last looked at. */
  #pauses: number | undefined;

  /** A marker follows at least every `stride` bytes. */
  constructor(channel: Channel, pacer: Pacer, size: number, stride: number) {
    this.#channel = channel;
    this.#pacer = pacer;
    this.size = size;
    this.#stride = stride;
  }

  /** How long the head may need for what is unanswered. */
  get headTime(): number {
    return this.#pacer.timeFor(this.#unanswered().dots);
  }

  startJob(): void {
    this.#pauses = this.#channel.link.silentPauses;
  }

  /** Stops counting the bytes since the last marker, because a marker or a resynchronisation now covers them. */
  forget(): void {
    this.#unmarked = { bytes: 0, dots: 0 };
  }

  /** Counts a segment that has been sent. */
  add(bytes: number, dots: number): void {
    this.#unmarked.bytes += bytes;
    this.#unmarked.dots += dots;
  }

  /** Sends a marker, once the printer may be given another. The `last` one of a job has a reply that noise cannot fake. */
  async mark(last: boolean, signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    const allowed = markers.mustDrain || markers.blocksSending ? 0 : MAX_UNANSWERED - 1;
    await this.#awaitAnswers(() => markers.sent - markers.answered <= allowed, signal);
    const bytes = markers.next(last);
    const headTime = this.headTime;
    this.#marked.push({ marker: markers.sent, bytes: this.#unmarked.bytes + bytes.length, dots: this.#unmarked.dots });
    this.forget();
    await this.#channel.send(bytes, headTime);
    this.checkPauses(markers.sent - 1);
  }

  /** Waits until `length` more bytes fit. Markers are sent more often than room needs, so that a short power cut loses one. */
  async makeRoom(length: number, signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    const stride = markers.blocksInsideJob ? this.size - MARKER_BYTES : this.#stride;
    if (this.#unmarked.bytes && this.#unmarked.bytes + length > stride) await this.mark(false, signal);
    const hasRoom = (): boolean => this.#unanswered().bytes + length + MARKER_BYTES <= this.size;
    await this.#awaitAnswers(() => hasRoom() && (!markers.blocksSending || markers.answered >= markers.sent), signal);
  }

  /** Prepares for a picture that has no markers inside it, so that a restart during the picture is still noticed. */
  async beforePicture(signal?: AbortSignal): Promise<void> {
    const { link, protocol } = this.#channel;
    const { markers } = protocol;
    // With the buffer empty, a long pause of the handshake line cannot be caused by earlier lines, and so shows a restart.
    if (link.isSerialLine && !markers.detectsRestarts) await this.drain(signal);
    // A restart shows as a cleared counter. So a marker that clears the counter itself must come before the picture.
    else if (markers.detectsRestarts && markers.mustDrain) await this.mark(false, signal);
    if (markers.blocksSending) await this.allAnswered(signal);
  }

  /** Waits until the printer has printed all that was sent. */
  async drain(signal?: AbortSignal): Promise<void> {
    if (this.#unmarked.bytes) await this.mark(false, signal);
    await this.allAnswered(signal);
  }

  allAnswered(signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    return this.#awaitAnswers(() => markers.answered >= markers.sent, signal);
  }

  /**
   * Throws if the handshake line has paused for so long that the printer may have restarted. Such a line holds all data
   * back while the printer is off, so a power cut loses none of the markers after it, and they cannot show it.
   * `lastMarkerBeforePause` is the number of the last marker that was certainly sent before any such pause.
   */
  checkPauses(lastMarkerBeforePause = this.#channel.protocol.markers.sent): void {
    const { link, protocol } = this.#channel;
    const { markers } = protocol;
    const hasPaused = link.silentPauses !== this.#pauses;
    this.#pauses = link.silentPauses;
    if (!hasPaused) return;
    // A restart would have lost this unanswered marker, and the job will fail when its reply does not come.
    if (markers.answered < lastMarkerBeforePause) return;
    // The next marker's reply will show a restart, unless a marker during the pause or a cleared counter hides it.
    const isMarkerDuringPause = lastMarkerBeforePause !== markers.sent;
    if (markers.detectsRestarts && !markers.mustDrain && !isMarkerDuringPause) return;
    throw restartError();
  }

  #unanswered(): Load {
    const { answered } = this.#channel.protocol.markers;
    this.#marked = this.#marked.filter(({ marker }) => marker > answered);
    return this.#marked.reduce(
      (sum, entry) => ({ bytes: sum.bytes + entry.bytes, dots: sum.dots + entry.dots }),
      this.#unmarked,
    );
  }

  #awaitAnswers(done: () => boolean, signal?: AbortSignal): Promise<void> {
    return this.#channel.wait(done, { signal, isForMarkers: true, headTime: this.headTime });
  }
}
