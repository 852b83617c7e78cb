import { MAX_UNANSWERED } from '../../languages/protocol.js';
import { PrintError } from '../../support/errors.js';
import type { Channel } from './channel.js';
import type { Pacer } from './pacer.js';

/** Room for the marker and the status switch that go with a segment. */
export const EXTRAS = 16;

export function restartError(): PrintError {
  return new PrintError('data-lost', 'The printer was away for a while and may have restarted. Check its power.');
}

interface Load {
  bytes: number;
  dots: number;
}

/** Puts markers between a job's segments, and keeps what is unanswered within a share of the buffer. */
export class MarkerWindow {
  readonly #channel: Channel;
  readonly #pacer: Pacer;
  readonly #size: number;
  readonly #stride: number;
  /** What was sent before each unanswered marker, and since the last one. */
  #marked: (Load & { marker: number })[] = [];
  #unmarked: Load = { bytes: 0, dots: 0 };
  #pauses: number | undefined;

  /** A marker follows at least every `stride` bytes. */
  constructor(channel: Channel, pacer: Pacer, size: number, stride: number) {
    this.#channel = channel;
    this.#pacer = pacer;
    this.#size = size;
    this.#stride = stride;
  }

  /** How long the head may need for what is unanswered. */
  get headTime(): number {
    return this.#pacer.timeFor(this.#unanswered().dots);
  }

  startJob(): void {
    this.#pauses = this.#channel.link.silentPauses;
  }

  /** All that was sent so far is known to be out of the buffer, or is not followed by markers. */
  forget(): void {
    this.#unmarked = { bytes: 0, dots: 0 };
  }

  add(bytes: number, dots: number): void {
    this.#unmarked.bytes += bytes;
    this.#unmarked.dots += dots;
  }

  async mark(last: boolean, signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    const allowed = markers.mustDrain || markers.blocksSending ? 0 : MAX_UNANSWERED - 1;
    await this.#awaitAnswers(() => markers.sent - markers.answered <= allowed, signal);
    const bytes = markers.next(last);
    const busy = this.headTime;
    this.#marked.push({ marker: markers.sent, bytes: this.#unmarked.bytes + bytes.length, dots: this.#unmarked.dots });
    this.forget();
    await this.#channel.send(bytes, busy);
    this.checkPauses(markers.sent - 1);
  }

  /** Markers come often, so that a power cut cannot fall between two of them unseen. */
  async makeRoom(length: number, signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    const stride = markers.blocksInsideJob ? this.#size - EXTRAS : this.#stride;
    if (this.#unmarked.bytes && this.#unmarked.bytes + length > stride) await this.mark(false, signal);
    const hasRoom = (): boolean => this.#unanswered().bytes + length + EXTRAS <= this.#size;
    await this.#awaitAnswers(() => hasRoom() && (!markers.blocksSending || markers.answered >= markers.sent), signal);
  }

  /** No marker can follow until the picture has ended. */
  async beforePicture(signal?: AbortSignal): Promise<void> {
    const { link, protocol } = this.#channel;
    const { markers } = protocol;
    // With the buffer empty, a long pause on the handshake line cannot be the head's.
    if (link.isSerialLine && !markers.detectsRestarts) await this.drain(signal);
    // A counter that is cleared only after the picture would hide a restart inside it.
    else if (markers.detectsRestarts && markers.mustDrain) await this.mark(false, signal);
    if (markers.blocksSending) await this.allAnswered(signal);
  }

  async drain(signal?: AbortSignal): Promise<void> {
    if (this.#unmarked.bytes) await this.mark(false, signal);
    await this.allAnswered(signal);
  }

  allAnswered(signal?: AbortSignal): Promise<void> {
    const { markers } = this.#channel.protocol;
    return this.#awaitAnswers(() => markers.answered >= markers.sent, signal);
  }

  /**
   * A handshake line holds everything back while the printer is off, so no marker is lost to a power cut. Only an
   * answer that is still due from before the pause can show that there was none.
   */
  checkPauses(lastEarlierMarker = this.#channel.protocol.markers.sent): void {
    const { link, protocol } = this.#channel;
    const { markers } = protocol;
    const paused = link.silentPauses !== this.#pauses;
    this.#pauses = link.silentPauses;
    const shownAnyway = markers.detectsRestarts && !markers.mustDrain && lastEarlierMarker === markers.sent;
    if (paused && markers.answered >= lastEarlierMarker && !shownAnyway) throw restartError();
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
    return this.#channel.wait(done, { signal, markers: true, busy: this.headTime });
  }
}
