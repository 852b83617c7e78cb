import type { CanvasModule } from '../support/canvas.js';
import { type ErrorCode, ignore } from '../support/errors.js';

/** Resolves with undefined where the package is not installed, or has no binary for this system. */
export async function loadCanvas(): Promise<CanvasModule | undefined> {
  return (await import('@napi-rs/canvas').catch(ignore)) ?? undefined;
}

/** The library's remedy for a missing canvas is an option of its API, which the bridge's user cannot pass. */
export function messageForBridge({ code, message }: { code: ErrorCode; message: string }): string {
  if (code !== 'needs-canvas') return message;
  const cause = message.replace(/ Pass one as .*/s, '');
  return `${cause} Run "npm install @napi-rs/canvas" in the folder of the bridge's program, and start it again.`;
}
