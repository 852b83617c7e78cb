// Labels from the page to the printer: both looks, the spool and the preview.
import { expect, test } from './support/test.mjs';

const stock = (id) => ({ extends: id, dpi: 300, label: { width: '30mm', height: '50mm', rotate: 90 } });
const tags = (lines) =>
  ['Tea', 'Coffee'].map((name) => `<div style="break-after:page">${`${name} 3.20<br>`.repeat(lines)}</div>`).join('');

for (const [id, look, lines, warnings] of [
  ['generic-tspl', 'exact', 9, []],
  ['generic-zpl', 'text', 2, []],
  ['generic-zpl', 'text', 13, [expect.stringContaining('scaled in the exact look')]],
])
  test(`${lines} lines in the ${look} look reach a ${id} through the spool as they were previewed`, async ({ lab }) => {
    const result = await lab.evaluate(
      async ([html, look, profile]) => {
        const { encode, fromHtml, Printer, render, Spool, VirtualPrinter, virtualTransport } = window.lab;
        const device = await VirtualPrinter.create({ profile: { ...profile, speed: 200 } });
        const spool = await Spool.open({
          name: 'labels',
          connect: () => Printer.connect(virtualTransport(device), { profile }),
        });
        const job = await encode(fromHtml(html, { look }), { profile });
        await spool.submit(fromHtml(html, { look }), { id: 'tags' });
        const { outcome } = await spool.settled('tags');
        const [previewed, printed] = [await render(job), device.paper].map(({ image }) => image.data);
        return {
          outcome,
          warnings: job.warnings.map(({ message }) => message),
          ends: device.paper.events.map(({ y }) => y),
          isSame: printed.includes(0) && printed.every((value, i) => value === previewed[i]),
        };
      },
      [tags(lines), look, stock(id)],
    );
    expect(result).toMatchObject({ outcome: 'confirmed', ends: [591, 1182], isSame: true });
    expect(result.warnings).toEqual(expect.arrayContaining(warnings));
  });

test('markup ends a label at a page break, and the preview outlines each', async ({ lab }) => {
  await lab.evaluate(
    ([html, profile]) => void (window.lab.mount(`<thermal-receipt>${html}</thermal-receipt>`).profile = profile),
    [tags(1), stock('generic-tspl')],
  );
  await expect(lab.locator('thermal-receipt [part=label]')).toHaveCount(2);
});
