// A printer of the bridge, as one of its clients sees it. A page has it over a WebSocket, and the bridge's own spool directly.
import type { Outcome } from '../printer/session.js';
import { profiles } from '../profiles/catalogue.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import { messageOf, PrintError } from '../support/errors.js';
import type { MethodCall, RemoteState } from './messages.js';

export interface RemoteJob {
  bytes: Uint8Array;
  /** The profile that the bytes were made for. */
  profileId: string;
  signal?: AbortSignal;
  /** Awaited when the printer is ready, before the first byte. If it rejects, nothing is sent. */
  onStart?(): void | Promise<void>;
  /** Called when the bridge may print the job with no further word from the client. */
  onHandedOver(): void;
  onProgress(sent: number): void;
}

export interface RemoteListener {
  state(state: RemoteState): void;
  /** The bridge or its printer is gone, and the client has to open the printer again. */
  lost(error: PrintError): void;
}

/** Its methods reject with a `PrintError` whose `delivery` is true. */
export interface RemotePrinter {
  print(job: RemoteJob): Promise<Outcome>;
  /** Resolves with the method's result, as JSON. */
  call(call: MethodCall, signal?: AbortSignal): Promise<unknown>;
  /** A job that has begun to print goes on to its end. It never rejects. */
  close(reason: PrintError): Promise<void>;
}

/** A profile from a newer release may have fields that this one refuses. Then the built-in one with its id stands in. */
export function profileFromOtherSide(profile: Profile, olderSide: 'bridge' | 'page'): Profile {
  const builtIn = profiles.find(({ id }) => id === profile?.id);
  if (builtIn && JSON.stringify(builtIn) === JSON.stringify(profile)) return builtIn;
  try {
    return resolveProfile(profile);
  } catch (cause) {
    if (builtIn && builtIn.width === profile.width) return builtIn;
    throw new PrintError(
      'invalid-profile',
      `The ${olderSide} cannot read the profile (${messageOf(cause)}). Upgrade thermal-receipt in the ${olderSide}.`,
      { cause },
    );
  }
}
