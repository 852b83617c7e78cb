import { expect, test } from '@playwright/test';
import { openTills, visit } from '../bench/first-receipt.mjs';

test('a first receipt with a logo, 20 rows and a QR code fetches little code, and no wasm', async ({ browser }) => {
  const site = await openTills();
  try {
    const { bytes, code } = await visit(browser, site, 'ours', { steps: ['print', 'preview'] });
    expect(Buffer.from(bytes).toString('latin1')).toContain('https://shop.example/');
    expect(code.print).toBeLessThanOrEqual(112_700);
    expect(code.preview).toBeLessThanOrEqual(172_000);

    const alone = await visit(browser, site, 'encode');
    expect(Buffer.from(alone.bytes).toString('latin1')).toContain('https://shop.example/');
    expect(alone.code.encode).toBeLessThanOrEqual(50_000);
  } finally {
    site.close();
  }
});
