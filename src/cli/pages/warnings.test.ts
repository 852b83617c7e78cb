import { afterEach, expect, test, vi } from 'vitest';
import { ticket } from '../../testing/rig.fixture.js';
import { bridgeTo, networkPrinter } from '../bridge.fixture.js';

afterEach(() => void vi.unstubAllGlobals());

test("a page learns that the bridge has guessed a silent printer's model, and gets advice for port 9100", async () => {
  const { address } = await networkPrinter({ profile: 'epson-tm-m30iii', mute: true });
  const printer = await (await bridgeTo(address)).connect({});
  expect(await printer.print(ticket('Soup'))).toMatchObject({
    outcome: 'sent',
    warnings: [
      { code: 'guessed-model', message: expect.stringContaining('config file') },
      { code: 'no-answer', message: expect.stringContaining('Secure Printing') },
    ],
  });
}, 60_000);
