import type { Segment } from '../../languages/job-writer.js';
import { abortError, PrintError } from '../../support/errors.js';
import { isStopped } from '../status.js';
import { restartError } from './marker-window.js';
import type { Throttle } from './throttle.js';

/** Follows the labels of one job by the printer's status, since the label languages have no markers. */
export class LabelTracker {
  /** Whether every label so far is proved to have printed. While that holds, labels go one at a time. */
  isProven: boolean;
  readonly #throttle: Throttle;
  readonly #isFollowing: boolean;
  readonly #pausesBefore: number | undefined;

  constructor(segments: readonly Segment[], throttle: Throttle) {
    const { parts } = throttle;
    const effects = new Set(segments.map(({ effect }) => effect));
    this.#throttle = throttle;
    this.#isFollowing = effects.has('prints') && parts.synchroniser.isAnswering;
    this.isProven = this.#isFollowing && !effects.has('answers');
    this.#pausesBefore = parts.channel.link.silentPauses;
  }

  async afterSegment({ effect, dots }: Segment, length: number, signal?: AbortSignal): Promise<void> {
    if (!this.#isFollowing) return;
    const { channel, pacer, markerWindow } = this.#throttle.parts;
    // Nothing can be asked inside a picture, and a printer that stops there drops what its buffer cannot hold.
    const couldOverflow = !channel.link.backPressure && length > markerWindow.size;
    if (couldOverflow && (await channel.poll()) && isStopped(channel.status))
      throw new PrintError('data-lost', 'The printer stopped and may have missed part of a label. Use flow control.');
    const hidesRestarts = channel.link.isSerialLine === true;
    const wasProven = this.isProven;
    if (wasProven && effect === 'prints') {
      const poll = async (): Promise<void> => {
        if (signal?.aborted) throw abortError(signal);
        await this.#throttle.waitUntilRunning(signal);
      };
      const patience = channel.patience(pacer.timeFor(dots));
      this.isProven = (await channel.protocol.awaitLabel?.({ poll, patience, hidesRestarts })) === true;
      if (this.isProven) pacer.reset();
    }
    // A printer that restarts in the middle of a label would print the rest of it, and look as if all were well.
    else if (hidesRestarts && !(await channel.poll())) throw restartError();
    // One label at a time cannot fill the buffer, so a long pause of the handshake line may have been a restart.
    if (wasProven && channel.link.silentPauses !== this.#pausesBefore) throw restartError();
  }
}
