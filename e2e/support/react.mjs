import { spawnSync } from 'node:child_process';
import { expect } from './test.mjs';

const SERVER = `
  import { renderToString } from 'react-dom/server';
  import { app } from './react-till.js';
  process.stdout.write(renderToString(app));`;

/** Renders the react-till.js of a folder in Node, hydrates it on the open page, and prints from it. */
export async function expectHydratedTill(page, till, folder, major) {
  const server = spawnSync(process.execPath, ['--input-type=module', '-e', SERVER], { cwd: folder, encoding: 'utf8' });
  expect(server.stderr).toBe('');
  await page.locator('main').evaluate((main, markup) => (main.innerHTML = markup), server.stdout);
  // Time in which an element that did not wait for its profile would connect without it.
  await page.waitForTimeout(500);
  const status = page.locator('thermal-printer.bar').getByRole('status').first();
  await expect(status).toHaveText('No printer connected');

  expect((await page.evaluate(() => window.hydrate())).split('.')[0]).toBe(major);
  await expect(status).toHaveText('BereitOur own');
  await expect(page.locator('output')).toHaveText('connected Our own');
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(page.locator('output')).toHaveText('connected Our own confirmed');
  await expect(status).toHaveText('ReadyOur own');
  expect(till.paper.text).toBe('Order 2');
  const { cut, content } = await page.locator('thermal-receipt').evaluate((receipt) => receipt.toJSON());
  expect(cut).toBe('full');
  expect(JSON.stringify(content[0])).toMatch(/"bold":true/);
  expect(JSON.stringify(content[0])).not.toMatch(/"invert":true/);
  expect(content[1]).toMatchObject({ value: 'order-2', caption: false });
  expect(await page.locator('thermal-printer').evaluate(({ answers }) => answers)).toBe(true);
}
