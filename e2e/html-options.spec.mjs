import { expect, test } from './support/test.mjs';

/** Runs in the page. `summary` gives what a job prints: its words, the types of its events, and its warnings. */
function addHelpers() {
  const { encode, render } = window.lab;
  window.summary = async (content, profile = 'epson-tm-t20ii') => {
    const job = await encode(content, { profile });
    const { text, events, image } = await render(job);
    const hasInk = (top, end) => image.data.subarray(top * image.width * 4, end * image.width * 4).includes(0);
    const cuts = events.filter(({ type }) => type === 'cut').map(({ y }) => y);
    return {
      text: text.trim().replace(/\s+/g, ' '),
      events: events.map(({ type }) => type).join(' '),
      pages: cuts.map((y, i) => hasInk(cuts[i - 1] ?? 0, y)),
      warnings: job.warnings.map(({ message }) => message),
    };
  };
}

test.beforeEach(({ lab }) => lab.evaluate(addHelpers));

const print = (page, html, options, profile) =>
  page.evaluate(
    ([html, options, profile]) => window.summary(window.lab.fromHtml(html, options), profile),
    [html, options, profile],
  );

for (const look of ['exact', 'text'])
  test(`forced page breaks in the ${look} look`, async ({ lab }) => {
    const copies = `<style>@media print { .copy { break-before: page; page-break-after: always } }</style>
      <div class="copy">Customer <b style="break-after:page">9.00</b> paid</div>
      <div class="copy"><thermal-qrcode value="1"></thermal-qrcode></div><p class="copy" hidden>None</p>
      <div class="copy">Shop 9.00</div><thermal-drawer></thermal-drawer>`;
    const threePages = { pages: [true, true, true], warnings: [] };
    expect(await print(lab, copies, { look, pageBreaks: 'cut' })).toMatchObject(threePages);
    expect(await print(lab, `<thermal-receipt page-breaks="cut">${copies}`, { look })).toMatchObject(threePages);
    const label = { extends: 'generic-zpl', label: { width: '60mm', height: '30mm' } };
    expect((await print(lab, copies, { look }, label)).pages).toEqual(threePages.pages);
    const warnings = [expect.stringContaining("pageBreaks: 'cut'")];
    expect(await print(lab, copies, { look })).toMatchObject({ pages: [true], warnings });
    expect(await print(lab, copies, { look, pageBreaks: 'ignore' })).toMatchObject({ pages: [true], warnings: [] });
    expect((await print(lab, '<p style="break-after:page">One page</p>', { look })).warnings).toEqual([]);
  });

test("with allowedTags, a customer's note cannot drive the printer, and its text still prints", async ({ lab }) => {
  const note = '<thermal-receipt copies="3">no<THERMAL-DRAWER /> onions<thermal-raw hex="1b 70 00 19 fa"> please';
  const html = `<p>Soup</p><thermal-cut></thermal-cut><p>${note}</p>`;
  expect((await print(lab, html, { look: 'text' })).events).toContain('drawer');
  expect(await print(lab, html, { look: 'text', allowedTags: ['thermal-cut'] })).toMatchObject({
    text: 'Soup no onions please',
    events: 'cut cut',
    warnings: ['receipt', 'drawer', 'raw'].map((name) => expect.stringContaining(`<thermal-${name}> did nothing`)),
  });
});

test('what is probably a mistake is named', async ({ lab }) => {
  expect((await print(lab, 'bill', { lok: 'text', afterRender: true })).warnings).toEqual(
    ['printed "bill" as text', 'ignored "lok"', 'ignored "afterRender"'].map((words) => expect.stringContaining(words)),
  );
  expect((await print(lab, '<thermal-receipt copys="2">Thank you')).warnings).toEqual([
    expect.stringContaining('"copys"'),
  ]);
  await expect(print(lab, '<p>', { pageBreaks: true })).rejects.toThrow(
    'options.pageBreaks must be one of cut, ignore',
  );
  await expect(print(lab, { current: null })).rejects.toThrow('Pass its .current');
  const ofWindow = await lab.evaluate(() => {
    const { contentWindow } = document.body.appendChild(document.createElement('iframe'));
    contentWindow.document.body.innerHTML = '<p>From a window</p>';
    return window.summary(window.lab.fromHtml(contentWindow, { look: 'text' }));
  });
  expect(ofWindow.text).toBe('From a window');
});

test('afterRender reads each order after its own update, however that is scheduled', async ({ lab }) => {
  const texts = await lab.evaluate(async () => {
    const bill = document.body.appendChild(document.createElement('div'));
    const read = () => window.lab.fromHtml(bill, { look: 'text', afterRender: true });
    const reads = [];
    for (const [i, schedule] of [queueMicrotask, setTimeout, requestAnimationFrame].entries()) {
      schedule(() => (bill.textContent = `Order ${i}`));
      reads.push(await read());
    }
    setTimeout(() => (bill.textContent = 'Order 3'));
    reads.push(read(), read());
    const summaries = await Promise.all(reads.map((content) => window.summary(content)));
    queueMicrotask(() => bill.remove());
    return [...summaries.map(({ text }) => text), await read().catch(({ message }) => message)];
  });
  expect(texts).toEqual([...[0, 1, 2, 3, 3].map((i) => `Order ${i}`), expect.stringContaining('removed the <div>')]);
});
