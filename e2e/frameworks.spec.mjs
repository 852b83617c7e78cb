import { execFileSync } from 'node:child_process';
import { scan } from './support/checks.mjs';
import { ROOT } from './support/site.mjs';
import { expect, test } from './support/test.mjs';

for (const framework of ['react', 'vue', 'lit'])
  test(`${framework} prints the new state straight after a change`, async ({ till, page }) => {
    await page.goto(`${framework}.html`);
    await expect(page.locator('output')).toHaveText('connected');
    await page.getByRole('button', { name: 'Add and print' }).click();
    await expect.poll(() => till.paper.events.map(({ type }) => type)).toEqual(['cut']);
    expect(till.paper.text.replace(/ +/g, ' ').split('\n')).toEqual(['Tea 1.00', '<b>Cake</b> 2.00', '2 items']);
    expect(await scan(till.paper.image)).toEqual(['order-2']);
    const { content } = await page.locator('thermal-receipt').evaluate((receipt) => receipt.toJSON());
    expect(JSON.stringify(content[1])).toMatch(/"bold":true/);
    expect(JSON.stringify(content[1])).toMatch(/"scaleX":2/);
    expect(JSON.stringify(content[1])).not.toMatch(/"invert":true/);
  });

test('plain HTML needs one script tag', async ({ till, page }) => {
  await page.goto('plain.html');
  await page.getByRole('button', { name: 'Connect USB' }).click();
  await page.getByRole('button', { name: 'Print it' }).click();
  await expect.poll(() => till.paper.events.length).toBe(1);
  expect(till.paper.text).toBe('Crème brûlée €6.20');
  expect(await scan(till.paper.image)).toEqual(['order-9']);
});

test('a server can import the elements and render their tags', () => {
  const script = `
    import 'thermal-receipt/elements';
    import { createElement } from 'react';
    import { renderToString } from 'react-dom/server';
    console.log(renderToString(createElement('thermal-receipt', { cut: 'full' }, 'Tea')));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' });
  expect(output.trim()).toBe('<thermal-receipt cut="full">Tea</thermal-receipt>');
});
