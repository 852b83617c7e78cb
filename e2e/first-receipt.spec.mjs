import { expect, test } from '@playwright/test';
import { openTills, visit } from '../bench/first-receipt.mjs';

test('a first receipt with a logo, 20 rows and a QR code fetches at most 100 KB of code', async ({ browser }) => {
  const site = await openTills();
  try {
    const { bytes, code, scripts } = await visit(browser, site, 'ours');
    expect(Buffer.from(bytes).toString('latin1')).toContain('https://shop.example/');
    expect(code, JSON.stringify(scripts)).toBeLessThanOrEqual(100_000);
  } finally {
    site.close();
  }
});
