import { expect, onTestFinished, test, vi } from 'vitest';
import { Warnings } from '../../support/warnings.js';
import { TextRasterizer } from './rasterizer.js';

test('only the first job waits for a font that does not come, and it is used once it has come', async () => {
  let arrive;
  const font = new Promise((resolve) => (arrive = resolve));
  vi.useFakeTimers();
  vi.stubGlobal('fonts', { load: () => font });
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
  const load = () => new TextRasterizer({ fontFamily: 'Shop', warnings: new Warnings() }).loadFonts('a');
  const first = load().catch(({ code }) => code);
  await vi.advanceTimersByTimeAsync(30_000);
  expect(await first).toBe('load-failed');
  await expect(load()).rejects.toThrow('no answer in 30 s');
  arrive([]);
  await vi.advanceTimersByTimeAsync(0);
  await expect(load()).resolves.toBeUndefined();
});
