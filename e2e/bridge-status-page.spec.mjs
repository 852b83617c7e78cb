// The page on the bridge's own port.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { VirtualPrinter } from '../dist/testing/index.js';
import { rawPort, runBridge } from './support/bridge.mjs';
import { expect, test } from './support/test.mjs';

const TOKEN = 'a-token-that-is-only-for-tests';
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

test('the status page asks for the token, shows printers and jobs, and prints a test page', async ({ page }, info) => {
  const device = await VirtualPrinter.create({ profile: { extends: 'epson-tm-t20', speed: 1000 } });
  const port = await rawPort(device);
  const printers = { '<b>Küche': `tcp://127.0.0.1:${port.port}`, till: '/nonexistent/lp0' };
  const bridge = await runBridge(printers, { env: { THERMAL_RECEIPT_TOKEN: TOKEN } });
  const url = `http://127.0.0.1:${bridge.port}`;
  const enter = async (token) => {
    await page.getByLabel('token').fill(token);
    await page.keyboard.press('Enter');
  };
  try {
    const id = '<img src=x onerror=alert(1)>';
    await fetch(`${url}/printers/till/jobs/${encodeURIComponent(id)}`, {
      method: 'PUT',
      headers: { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/octet-stream' },
      body: 'Soup\n',
    });
    expect((await page.goto(url)).status()).toBe(401);
    await enter('wrong');
    await expect(page.getByRole('alert')).toContainText('not the token');
    await expect(page.locator('section')).toHaveCount(0);

    await enter(TOKEN);
    const [kitchen, till] = [page.locator('section').first(), page.locator('section').last()];
    await expect(kitchen).toContainText(/<b>Küche.*epson-tm-t20.*Ready/);
    await expect(till).toContainText('cannot open /nonexistent/lp0');
    await kitchen.getByRole('button', { name: 'Test print' }).click();
    await expect(kitchen).toContainText('printed (confirmed)');
    expect(device.paper.text).toContain('Test page');
    await page.screenshot({ path: info.outputPath('status-page.png') });
    expect((await page.evaluate(`${AXE}; axe.run()`)).violations.map((violation) => violation.id)).toEqual([]);

    await page.reload();
    await till.getByRole('row', { name: id }).getByRole('button', { name: 'Discard' }).click();
    await expect(till).toContainText('discarded');
    await bridge.close();
    await expect(page.getByRole('alert')).toContainText('does not answer');
  } finally {
    await bridge.close();
    port.close();
  }
});
