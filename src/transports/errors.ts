import { messageOf, nameOf, PrintError } from '../support/errors.js';

export type Platform = 'windows' | 'linux' | 'macos' | 'chromeos' | 'android';

export function currentPlatform(): Platform {
  const agent = globalThis.navigator?.userAgent ?? '';
  const marks: [string, Platform][] = [
    ['Windows', 'windows'],
    ['Android', 'android'],
    ['CrOS', 'chromeos'],
    ['Mac', 'macos'],
  ];
  return marks.find(([mark]) => agent.includes(mark))?.[1] ?? 'linux';
}

/** The library never guesses between identical printers, so a person has to pick one. */
export function ambiguousDeviceError(): PrintError {
  return new PrintError('needs-click', 'Several printers look alike, so this one has to be chosen again.');
}

export function requireApi<T>(api: T | undefined, name: string): T {
  if (api) return api;
  throw new PrintError(
    'unsupported',
    `This browser has no ${name} here. Use Chrome or Edge, on a page served over HTTPS or from localhost.`,
  );
}

/** Explains an exception from a chooser. There, `NotFoundError` and `SecurityError` mean other things than on a device. */
export function chooserError(cause: unknown, feature: string, hint = ''): PrintError {
  const message = messageOf(cause);
  if (nameOf(cause) === 'NotFoundError' && /adapter|disabled|not available/i.test(message))
    return new PrintError('unsupported', `${message} Switch ${feature} on, and check that no policy forbids it.`, {
      cause,
    });
  if (nameOf(cause) === 'NotFoundError') return new PrintError('cancelled', `No printer was chosen.${hint}`, { cause });
  if (nameOf(cause) === 'SecurityError' && /gesture|activation/i.test(message))
    return new PrintError(
      'needs-click',
      'The browser opens its chooser only after a click. Call request() from a click handler.',
      { cause },
    );
  if (nameOf(cause) === 'SecurityError')
    return new PrintError(
      'access-denied',
      `The page may not use ${feature} (${message}). Check its Permissions-Policy; a frame needs allow="${feature}".`,
      { cause },
    );
  return new PrintError('invalid-argument', `The ${feature} chooser failed: ${message}`, { cause });
}
