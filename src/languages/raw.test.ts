import { encode, resolveProfile } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import { expect, test } from 'vitest';
import { languages } from './language.js';

async function estimate(bytes, id) {
  const profile = resolveProfile(id);
  const { segments } = (await languages[profile.language]()).split(Uint8Array.from(bytes), profile);
  return segments.reduce((sum, { dots }) => sum + dots, 0);
}

// A printer that cannot answer is paced by this estimate, so one that is too low overflows its buffer.
test.each(['citizen-cbm-262ii', 'pos-58', 'star-tsp650'])(
  'raw tall text is not underestimated on %s',
  async (profile) => {
    const content = Array(20).fill({ type: 'text', text: ['a ', { text: 'tall', scaleY: 2 }, ' word'] });
    const { bytes } = await encode({ version: 1, content }, { profile });
    expect(await estimate(bytes, profile)).toBeGreaterThanOrEqual((await render(bytes, { profile })).length);
  },
);

test('a wide line spacing counts until a reset, and a cut includes its feed', async () => {
  const { lineSpacing, cutterGap } = resolveProfile('volcora-80');
  expect(await estimate([0x1b, 0x33, 100, 0x0a, 0x1b, 0x40, 0x0a], 'volcora-80')).toBe(100 + lineSpacing);
  const cut = await estimate([0x1d, 0x56, 1], 'volcora-80');
  expect(await estimate([0x1d, 0x56, 66, 10], 'volcora-80')).toBe(cut + cutterGap + 10);
});
