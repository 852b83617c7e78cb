import { createCanvas, loadImage } from '@napi-rs/canvas';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { scan } from './support/checks.mjs';
import { serveFiles, show, templates } from './support/templates.mjs';
import { expect, test } from './support/test.mjs';

const DOTS_PER_PIXEL = 203.2 / 96;
const PAPERS = { 'volcora-80': 576, 'pos-58': 384 };

/** Runs in the page. `source` is a string of HTML, or nothing for `#receipt`. */
function addHelpers() {
  const { encode, fromHtml, paperOf, render } = window.lab;
  const jobOf = (look, profile, source) =>
    encode(fromHtml(source ?? document.querySelector('#receipt'), { look }), { profile });
  window.paper = (look, profile = 'volcora-80', source) => paperOf({ encode: () => jobOf(look, profile, source) });
  window.dots = async (look, profile = 'volcora-80', source) => {
    const { width, height, data } = (await render(await jobOf(look, profile, source))).image;
    const black = Array.from({ length: width * height }, (_, i) => (data[i * 4 + 1] < 128 ? '1' : '0')).join('');
    return { width, height, black };
  };
}

test.beforeEach(async ({ lab }) => {
  await serveFiles(lab);
  await lab.evaluate(addHelpers);
});

const paperOf = (page, ...given) => page.evaluate((given) => window.paper(...given), given);
const dotsOf = (page, ...given) => page.evaluate((given) => window.dots(...given), given);
const wordsOf = ({ lines }) =>
  lines.map((line) => line.trim().replace(/\s+/g, ' ')).filter((line) => /[\p{L}\d]/u.test(line));
const textOf = async (page, html, profile) => wordsOf(await paperOf(page, 'text', profile, html));
const share = ({ black }) => black.replaceAll('0', '').length / black.length;
const toImage = ({ width, height, black }) => ({
  width,
  height,
  data: new Uint8ClampedArray(Uint32Array.from(black, (dot) => (dot === '1' ? 0xff000000 : 0xffffffff)).buffer),
});

/** Lines that each template must print as text on 80 mm, in this order, and the barcode that it has drawn. */
const EXPECTED = {
  arabic: { lines: [] },
  cafe: { lines: ['MOKA', /^Flat white \.{20,} 3\.80$/, 'VAT Net Tax Gross', 'TOTAL €8.00', 'Open daily'] },
  components: { lines: ['Cinema Rex', 'Two seats, row F £19.00', 'POPCORN £6.40'] },
  dark: { lines: ['Arcade', '2× Day pass 30.00', '10× Token 5.00', 'Valid today only'] },
  form: { lines: ['Name Lena Brandt', 'Service Dry clean', '[x] Starch', 'Stain on cuff', /^Tip _+$/] },
  grocer: { lines: ['# Item Qty Rate Amount', '1 Basmati rice 5 kg 1 12.90 12.90', 'Due 31.40'], code: 'G-20417' },
  invoice: { lines: ['Fern Florists', 'Ms Duarte Friday morning', 'Eucalyptus 5 2.00 10.00'], code: 'F-8812' },
  kitchen: { lines: ['DELIVERY', '2 Pad thai', '· no peanuts', "Driver's copy A17"], code: 'order/A17' },
  modal: { lines: ['Repair 5531 Paid', 'Chain 24.00', '9 speed', '2. Work is guaranteed for 90 days.'] },
  narrow: { lines: ['No. Article EUR', '1 AIRMAIL ENVELOPE C5 1.20', 'SUM 10.70'] },
  preformatted: { lines: ['Pump 4 Unleaded', '38.20 1.719 65.67', /^Deposit \.+ 0\.25$/, 'TOTAL 70.42'] },
  visibility: { lines: ['1) Dry food for senior cats, salmon $18.99', '2) Collar $6.25', 'Total $25.24'] },
};

test('the templates print in both looks on both papers, and their barcodes scan', async ({ lab }) => {
  test.slow();
  expect(Object.keys(EXPECTED)).toEqual(Object.keys(templates));
  for (const [name, { lines, code }] of Object.entries(EXPECTED)) {
    await show(lab, templates[name]);
    const printed = wordsOf(await paperOf(lab, 'text'));
    const places = lines.map((line) => printed.findIndex((text) => (line.test ? line.test(text) : text === line)));
    expect.soft(places, `${name}: ${printed.join('\n')}`).toEqual(places.filter((at) => at >= 0).sort((a, b) => a - b));
    expect.soft(printed.join(' '), name).not.toMatch(/Print|Close|Reports|token/);
    const exact = await paperOf(lab, 'exact', 'pos-58');
    expect.soft([exact.warnings, exact.problems], name).toEqual([[], []]);
    expect.soft(exact.ink.width, name).toBeGreaterThan(300);
    expect.soft(exact.ink.dots / (384 * exact.ink.height), name).toBeLessThan(0.3);
    for (const look of code ? ['exact', 'text'] : [])
      for (const profile in PAPERS)
        expect
          .soft(await scan(toImage(await dotsOf(lab, look, profile))), `${name} ${look} ${profile}`)
          .toContain(code);
  }
});

test("exact dots lie where Chromium's own print has ink", async ({ lab, browser, baseURL }) => {
  const page = await browser.newPage({ viewport: { width: 272, height: 600 }, deviceScaleFactor: DOTS_PER_PIXEL });
  await serveFiles(page);
  await page.goto(`${baseURL}lab.html`);
  await page.emulateMedia({ media: 'print' });
  for (const name of ['arabic', 'components', 'visibility']) {
    await Promise.all([show(lab, templates[name]), show(page, `${templates[name]}<style>body{margin:0}</style>`)]);
    const shown = await lightOf(await page.locator('#receipt').screenshot());
    const { width, height, black } = await dotsOf(lab, 'exact');
    const top = Math.floor(shown.light.findIndex((light) => light < 128) / shown.width);
    const isNearInk = (x, y) =>
      [-2, 0, 2].some((dy) => [-2, 0, 2].some((dx) => shown.light[(top + y + dy) * shown.width + x + dx] < 200));
    let [hits, all] = [0, 0];
    for (let i = 0; i < width * height; i++) {
      if (black[i] === '0') continue;
      all++;
      if (isNearInk(i % width, Math.floor(i / width))) hits++;
    }
    expect(hits / all, name).toBeGreaterThan(0.97);
    expect(all / shown.light.filter((light) => light < 150).length, name).toBeCloseTo(1, 0.5);
  }
  await page.close();
});

async function lightOf(png) {
  const image = await loadImage(png);
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  return {
    width: image.width,
    light: context.getImageData(0, 0, image.width, image.height).data.filter((_, i) => i % 4 === 1),
  };
}

test('colours become black or white by what they are the colour of', async ({ lab }) => {
  const line = (style) =>
    dotsOf(lab, 'exact', 'volcora-80', `<div style="font:20px sans-serif;${style}">Total 12.00</div>`);
  const plain = await line('');
  for (const style of ['color:#aaa', 'color:gold', 'opacity:.5', 'background:#eee', 'color:white'])
    expect((await line(style)).black, style).toBe(plain.black);
  expect(share(await line('background:#225;color:#ddd'))).toBeGreaterThan(0.8);
  const photo = await dotsOf(lab, 'exact', 'volcora-80', '<img src="/photo.png" width="272">');
  const row = photo.black.slice(576 * 40, 576 * 41);
  expect(row.match(/10/g).length).toBeGreaterThan(80);
});

test('what is hidden in any way stays off the paper', async ({ lab }) => {
  const ways = [
    'display:none',
    'visibility:hidden',
    'opacity:0',
    'color:transparent',
    'font-size:0',
    'position:absolute;left:-9999px',
    'text-indent:-9999px',
    'max-height:0;overflow:hidden',
    'position:absolute;clip:rect(0 0 0 0)',
    'clip-path:inset(50%)',
    'transform:scale(0)',
  ];
  const hidden = `${ways.map((style) => `<div style="${style}">secret</div>`).join('')}
    <details><summary hidden></summary>secret</details><div class="screen dark">secret</div>
    <style>@media print { .screen { display: none } } @media screen, (prefers-color-scheme: dark) { b { display: none } }</style>`;
  await lab.emulateMedia({ colorScheme: 'dark' });
  expect(await textOf(lab, `<b>Shown</b>${hidden}`)).toEqual(['Shown']);
  expect((await paperOf(lab, 'exact', 'pos-58', `<b>Shown</b>${hidden}`)).ink).toEqual(
    (await paperOf(lab, 'exact', 'pos-58', '<b>Shown</b>')).ink,
  );
});

test.describe('tables', () => {
  const table = (rows, css = '') =>
    `<style>table{width:100%;border-spacing:0;font:12px/18px sans-serif}td{padding:0}${css}</style>
    <table>${rows.map((cells) => `<tr><td>${cells.join('<td>')}`).join('')}</table>`;
  const linesOf = async (page, html, profile) =>
    (await paperOf(page, 'text', profile, html)).lines.filter((line) => line.trim());

  test('cells whose lines do not pair up start together, and those that do stay in pairs', async ({ lab }) => {
    const right = 'td+td{text-align:right}';
    expect(await textOf(lab, table([['Rope<br>blue<br>8 mm', '3 m<br>at 2.00', '6.00']], right))).toEqual([
      'Rope 3 m 6.00',
      'blue at 2.00',
      '8 mm',
    ]);
    const airy = `${right}td{line-height:24px}`;
    expect(await textOf(lab, table([['Rope<br>blue<br>8 mm', '3 m<br>at 2.00']], airy))).toEqual([
      'Rope 3 m',
      'blue at 2.00',
      '8 mm',
    ]);
    expect(await textOf(lab, table([['Sums<br>Net<br>Tax', '<br>5.00<br>1.00']], right))).toEqual([
      'Sums',
      'Net 5.00',
      'Tax 1.00',
    ]);
  });

  test('a typed rule does not make the rest small', async ({ lab }) => {
    for (const rule of ['='.repeat(90), `Paid<p>${'='.repeat(90)}</p>`]) {
      const { ink, warnings } = await paperOf(lab, 'exact', 'pos-58', table([['Nails'], [rule], ['Screws']]));
      expect(warnings).toEqual([]);
      expect(ink.height).toBeGreaterThan(40 * DOTS_PER_PIXEL);
      expect(ink.width).toBeGreaterThan(370);
    }
  });

  test('the longest number of a column that is aligned left stays in it', async ({ lab }) => {
    const rows = [
      ['Member', 'Ida Lill Tillit'],
      ['Card', '400088880000'],
    ];
    const [name, card] = await linesOf(lab, table(rows, 'td:first-child{width:100%}td{white-space:nowrap}'));
    expect(card.indexOf('4000')).toBe(name.indexOf('Ida'));
  });

  test('font B is used where only it keeps the columns in line', async ({ lab }) => {
    const rows = [
      ['Part', 'Each', 'Delivered', 'Sum'],
      ['Thermostat', '210.00', '10', '2,100.00'],
    ];
    const options = { look: 'text', profile: 'pos-58' };
    const json = await lab.evaluate(
      async ([html, options]) => (await window.lab.fromHtml(html, options)).toJSON(),
      [table(rows, 'td{padding:0 3px;font-size:9px}'), options],
    );
    const [head, body] = json.content.filter(({ type }) => type === 'table');
    expect(body.widths).toEqual(head.widths);
    expect(body.rows[0][0]).toMatchObject({ text: 'Thermostat', font: 'b' });
  });

  test('a heading stays in the middle above a table that sticks out', async ({ lab }) => {
    const html = `<div style="width:200px"><center>Shed</center>${table([['Saw', '9.00']], 'table{width:250px}td+td{text-align:right}')}</div>`;
    const heading = await lab.evaluate(
      async (html) => (await window.lab.fromHtml(html, { look: 'text', profile: 'volcora-80' })).toJSON().content[0],
      html,
    );
    expect(heading).toMatchObject({ type: 'text', text: 'Shed', align: 'center' });
  });

  test('a name takes the room that its figures leave', async ({ lab }) => {
    const css = 'td:first-child{width:50px}td:last-child{text-align:right}';
    const rows = [
      ['Brass wood screws', '2', '4.00'],
      ['Long galvanised coach bolts with nuts and washers', '1', '9.00'],
    ];
    expect((await textOf(lab, table(rows, css)))[0]).toBe('Brass wood screws 2 4.00');
  });
});

test('in a layout wider than any roll, a large picture keeps its share as text', async ({ lab }) => {
  const widthOf = async (pixels) =>
    (await paperOf(lab, 'text', 'volcora-80', `<div style="width:600px"><img src="/logo.png" width="${pixels}"><br>.`))
      .ink.width;
  expect(Math.abs((await widthOf(300)) - 288)).toBeLessThan(6);
  expect(Math.abs((await widthOf(96)) - 203)).toBeLessThan(6);
});

test('a layout of pictures alone gives a warning where it is scaled down far', async ({ lab }) => {
  const warningsAt = async (width) =>
    (await paperOf(lab, 'exact', 'pos-58', `<img src="/logo.png" width="${width}">`)).warnings.length;
  expect([await warningsAt(540), await warningsAt(300)]).toEqual([1, 0]);
});

test('a row that runs from right to left reaches both edges as text', async ({ lab }) => {
  await show(lab, templates.arabic);
  const [amount, name] = await lab.evaluate(async () => {
    const content = await window.lab.fromHtml(document.querySelector('#receipt'), { look: 'text', profile: 'pos-58' });
    return content.toJSON().content.at(-1).rows[0];
  });
  expect([amount, name]).toMatchObject([
    { text: '27.50', align: 'left' },
    { text: 'المجموع', align: 'right', dir: 'rtl' },
  ]);
});

test('the first receipt in a chain of web fonts has its text', async ({ lab }) => {
  const families = ['Sans Arabic', 'Sans Thai', 'Sans Hebrew', 'Emoji', 'Sans SC'].map((name) => `'Noto ${name}'`);
  await show(lab, `<p id="receipt" hidden style="font:16px ${families}">Tea شاي ชา תה 茶 ☕</p>`);
  const first = await paperOf(lab, 'exact', 'pos-58');
  expect([first.warnings, first.ink.width > 200]).toEqual([[], true]);
  expect((await paperOf(lab, 'exact', 'pos-58')).ink).toEqual(first.ink);
});

test('pictures have their CSS size', async ({ lab }) => {
  for (const look of ['exact', 'text']) {
    const { ink } = await paperOf(
      lab,
      look,
      'volcora-80',
      '<center><img src="/logo.png" style="width:25.4mm"></center>',
    );
    expect(Math.abs(ink.width - 203)).toBeLessThanOrEqual(1);
    expect(Math.abs(ink.left + ink.right - 576)).toBeLessThanOrEqual(3);
  }
});

test('thermal elements work in both looks', async ({ lab }) => {
  const html = `<thermal-receipt copies="2" cut="full"><p>One</p><thermal-cut /><p>Two</p>
    <thermal-drawer style="display:none"></thermal-drawer><thermal-drawer number="2"></thermal-drawer></thermal-receipt>`;
  const page = '<thermal-page height="60"><thermal-area x="90" y="0">Area</thermal-area></thermal-page>';
  const pageAsMarkup = await lab.evaluate((html) => window.lab.paperOf(html), page);
  const asMarkup = await lab.evaluate((html) => window.lab.paperOf(html), html);
  expect(asMarkup.events.filter((event) => event.startsWith('cut'))).toHaveLength(4);
  for (const look of ['exact', 'text']) {
    const { events } = await paperOf(lab, look, 'volcora-80', html);
    expect(events).toEqual(asMarkup.events);
    expect((await paperOf(lab, look, 'volcora-80', page)).ink).toEqual(pageAsMarkup.ink);
    const error = await lab.evaluate(
      (look) => window.lab.errorOf(window.paper(look, 'pos-58', '<thermal-qr value="1">')),
      look,
    );
    expect(error.message).toMatch(/<thermal-qr> is not an element/);
  }
});

test('the content is fixed during the call, and the page is left as it was', async ({ lab }) => {
  await show(
    lab,
    `<style>p{margin:0}</style><input autofocus><div style="height:3000px"></div>
    <dialog><div id="receipt" hidden><p>Before</p><img><canvas width="40" height="40"></canvas></div></dialog>`,
  );
  const result = await lab.evaluate(async () => {
    const { encode, fromHtml, paperOf } = window.lab;
    const [receipt, image, canvas] = ['#receipt', 'img', 'canvas'].map((selector) => document.querySelector(selector));
    canvas.getContext('2d').fillRect(0, 0, 40, 40);
    image.src = URL.createObjectURL(await new Promise((resolve) => canvas.toBlob(resolve)));
    await image.decode();
    document.querySelector('input').focus();
    scrollTo(0, 500);
    const content = fromHtml(receipt, { look: 'text' });
    URL.revokeObjectURL(image.src);
    receipt.firstChild.textContent = 'After';
    image.removeAttribute('src');
    canvas.width = 1;
    document.querySelector('body style').textContent = 'p{display:none}';
    const state = () => [
      document.body.outerHTML,
      document.documentElement.childElementCount,
      scrollY,
      document.activeElement.localName,
      history.length,
    ];
    const before = state();
    const paper = await paperOf({ encode: (options) => encode(content, options) });
    return { paper, before, after: state() };
  });
  expect([wordsOf(result.paper), result.paper.warnings]).toEqual([['Before'], []]);
  expect(result.paper.ink.dots).toBeGreaterThan(2 * 84 * 84);
  expect(result.after).toEqual(result.before);
});

test("a string's scripts never run, and styles pass neither way", async ({ lab }) => {
  await show(lab, '<style>.line{display:none}</style><p id="own">Page</p>');
  const html = `<!doctype html><html><head><title>Title</title><style>p{text-transform:uppercase}</style>
    <script>top.ran = 1</script><meta http-equiv="refresh" content="0;url=/gone"></head>
    <body onload="top.ran = 2"><p class="line" @click="x" :class="y">Bill <o:p>7</o:p></p><img src="data:," onerror="top.ran = 3">
    <svg height="0" onload="top.ran = 4"><script>top.ran = 5</script></svg><iframe srcdoc="<script>top.ran = 6</script>"></iframe></body></html>`;
  expect(await textOf(lab, html)).toEqual(['BILL 7']);
  const { ink, warnings } = await paperOf(lab, 'exact', 'pos-58', html);
  expect([ink.dots > 0, warnings.map(({ message }) => message)]).toEqual([
    true,
    expect.arrayContaining([expect.stringContaining('<iframe>')]),
  ]);
  expect(
    await lab.evaluate(() => [window.ran, getComputedStyle(document.querySelector('#own')).textTransform]),
  ).toEqual([undefined, 'none']);
});

test('a sheet, a font, a picture or a character that cannot be had is named', async ({ lab }) => {
  await lab.route('**/lost.*', (route) => route.fulfill({ status: 404 }));
  const html = `<link rel="stylesheet" href="/lost.css"><style>@font-face{font-family:A;src:url(/lost.woff2)}
    @font-face{font-family:Unused;src:url(/lost.ttf)} p{font-family:A}</style>
    <p>Text \u{10900}\u{13000}</p><img src="/lost.png" alt="Shop"><img hidden src="/lost.gif">`;
  const { warnings } = await paperOf(lab, 'exact', 'pos-58', html);
  const unreadable = warnings.filter(({ code }) => code === 'unreadable');
  expect(unreadable.map(({ message }) => /lost\.\w+/.exec(message)[0]).sort()).toEqual([
    'lost.css',
    'lost.png',
    'lost.woff2',
  ]);
  expect((await paperOf(lab, 'exact', 'pos-58', '<p>\u{10fffd}</p>')).warnings[0].code).toBe('missing-glyph');
  expect(await textOf(lab, '<img src="/lost.png" alt="Shop">')).toEqual(['Shop']);
});

test('files of another origin print where it shares them, and are named where it does not', async ({ lab }) => {
  const server = createServer((request, response) => {
    if (request.url.startsWith('/shared')) response.setHeader('access-control-allow-origin', '*');
    const isSheet = request.url.endsWith('.css');
    response.setHeader('content-type', isSheet ? 'text/css' : 'image/svg+xml');
    response.end(
      isSheet
        ? '.b{display:none}'
        : '<svg xmlns="http://www.w3.org/2000/svg" width="50" height="50"><path d="M0 0h50v50H0"/></svg>',
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const print = async (folder) => {
    const base = `http://127.0.0.1:${server.address().port}/${folder}`;
    await show(
      lab,
      `<link rel="stylesheet" href="${base}/a.css"><div id="receipt">A<p class="b">B</p><img src="${base}/logo"></div>`,
    );
    const paper = await paperOf(lab, 'text');
    return [
      wordsOf(paper),
      paper.ink.dots > 100 * 100,
      paper.warnings.map(({ message }) => /private\/[\w.]+.*CORS/.test(message)),
    ];
  };
  try {
    expect(await print('shared')).toEqual([['A'], true, []]);
    expect(await print('private')).toEqual([['A', 'B'], false, [true, true]]);
  } finally {
    server.close();
  }
});

test('imports, rules added by script and sprites count', async ({ lab }) => {
  await lab.route('**/outer.css', (route) =>
    route.fulfill({ contentType: 'text/css', body: '@import "inner.css" print;' }),
  );
  await lab.route('**/inner.css', (route) => route.fulfill({ contentType: 'text/css', body: '.a{display:none}' }));
  await show(
    lab,
    `<link rel="stylesheet" href="/outer.css"><style>body{background:url(/wallpaper.png)}</style><style id="empty"></style>
    <svg style="display:none"><symbol id="dot" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol></svg>
    <div id="receipt"><p class="a">A</p><p class="b">B</p><p>C</p><svg width="48" height="48"><use href="#dot"/></svg></div>
    <script>document.querySelector('#empty').sheet.insertRule('.b{display:none}')</script>`,
  );
  const paper = await paperOf(lab, 'text');
  expect([wordsOf(paper), paper.ink.dots > 100 * 100, paper.warnings]).toEqual([['C'], true, []]);
});

test('it works under a strict Content Security Policy', async ({ page, baseURL }) => {
  const policy = /^default-src 'none'.*$/m.exec(readFileSync(new URL('../docs/html.md', import.meta.url), 'utf8'))[0];
  const html =
    '<style>.b{display:none}</style><p style="text-align:right">Shown</p><p class="b">Hidden</p><img src="/logo.png" width="40">' +
    '<style>@font-face{font-family:N;src:url(/arabic.woff2)}</style><p style="font-family:N">1 2 3</p>';
  const expected = [await paperOf(page, 'text', 'pos-58', html), await paperOf(page, 'exact', 'pos-58', html)];
  for (const header of [policy, policy.replace(' thermal-receipt', '')]) {
    await page.route('**/lab.html', async (route) =>
      route.fulfill({
        response: await route.fetch(),
        headers: { 'content-type': 'text/html', 'content-security-policy': header },
      }),
    );
    await page.goto(`${baseURL}lab.html`);
    await page.evaluate(addHelpers);
    expect([await paperOf(page, 'text', 'pos-58', html), await paperOf(page, 'exact', 'pos-58', html)]).toEqual(
      expected,
    );
  }
});

test('a screen of another density prints the same dots', async ({ lab, playwright, launchOptions, baseURL }) => {
  const args = [...launchOptions.args, '--force-device-scale-factor=1.25'];
  const browser = await playwright.chromium.launch({ ...launchOptions, args });
  try {
    const page = await browser.newPage({ viewport: null });
    await serveFiles(page);
    await page.goto(`${baseURL}lab.html`);
    await page.evaluate(addHelpers);
    expect(await page.evaluate(() => devicePixelRatio)).toBe(1.25);
    const html = `${'<div style="border:1px solid;height:9px"></div>'.repeat(40)}<img src="/photo.png" width="200">`;
    expect((await paperOf(page, 'exact', 'pos-58', html)).ink).toEqual(
      (await paperOf(lab, 'exact', 'pos-58', html)).ink,
    );
  } finally {
    await browser.close();
  }
});

test('HTML that shows nothing says so', async ({ lab }) => {
  for (const look of ['exact', 'text'])
    for (const html of ['', '<p hidden>Tea</p>', '<div style="height:50px"> </div>'])
      expect((await paperOf(lab, look, 'pos-58', html)).warnings.map(({ code }) => code)).toEqual(['empty']);
});

test('a long receipt is whole', async ({ lab }) => {
  const rows = Array.from({ length: 600 }, (_, i) => `<tr><td>Item ${i}<td align="right">${i}.00`).join('');
  const html = `<table width="100%" style="font:12px/16px sans-serif;border-spacing:0">${rows}</table><thermal-qrcode value="end">`;
  expect((await textOf(lab, html)).slice(598, 600)).toEqual(['Item 598 598.00', 'Item 599 599.00']);
  const { ink } = await paperOf(lab, 'exact', 'pos-58', html.replace(/<thermal.*/, ''));
  expect(Math.abs(ink.height - 600 * 18 * DOTS_PER_PIXEL)).toBeLessThan(30);
});

test('without a profile, it is laid out for the printer that it meets, also through the spool', async ({ lab }) => {
  const stored = JSON.parse(readFileSync(new URL('html-copy-v1.fixture.json', import.meta.url), 'utf8'));
  await lab.evaluate(async (stored) => {
    const { fromHtml, Printer, Spool, VirtualPrinter } = window.lab;
    const html = '<p style="display:flex;justify-content:space-between"><span>Tea</span><span>2.00</span></p>';
    const device = await VirtualPrinter.create({ profile: 'pos-58' });
    const printer = await Printer.connect(window.lab.virtualTransport(device), { profile: 'pos-58' });
    await printer.print(fromHtml(html, { look: 'text' }));

    let isThere = false;
    const spool = await Spool.open({ name: 'html', connect: () => (isThere ? printer : undefined) });
    await spool.submit(await fromHtml(html, { look: 'text' }), { id: 'new' });
    const database = await new Promise(
      (resolve) => (indexedDB.open('thermal-receipt-spool:html').onsuccess = (event) => resolve(event.target.result)),
    );
    const now = Date.now();
    const record = {
      version: 1,
      id: 'stored',
      state: 'queued',
      submittedAt: now,
      updatedAt: now,
      warnings: [],
      content: stored,
    };
    await new Promise(
      (resolve) => (database.transaction('jobs', 'readwrite').objectStore('jobs').add(record).onsuccess = resolve),
    );
    isThere = true;
    const { error } = await spool.settled('stored');
    if (error) throw new Error(error.message);
    window.device = device;
  }, stored);
  await expect
    .poll(() => lab.evaluate(() => window.device.paper.text.split('\n').filter(Boolean)))
    .toEqual([`Tea${' '.repeat(25)}2.00`, `Tea${' '.repeat(25)}2.00`, `Scone${' '.repeat(23)}3.10`]);
});

test('its JSON prints the same dots', async ({ lab }) => {
  const [direct, fromJson] = await lab.evaluate(async () => {
    const profile = 'pos-58';
    const content = await window.lab.fromHtml('<h1>Hello</h1><img src="/photo.png" width="100">', { profile });
    const jobs = [content, JSON.parse(JSON.stringify(content))].map((receipt) =>
      window.lab.encode(receipt, { profile }),
    );
    return (await Promise.all(jobs)).map(({ bytes }) => [...bytes].join());
  });
  expect(fromJson).toBe(direct);
});

test('wrong input says what to do instead', async ({ lab }) => {
  const messages = await lab.evaluate(async () => {
    const { encode, errorOf, fromHtml } = window.lab;
    const frame = document.body.appendChild(document.createElement('iframe')).contentWindow;
    const attempts = [
      fromHtml(null),
      fromHtml('#bill'),
      fromHtml('<p>', { look: 'fast' }),
      fromHtml('<p>').then((content) => content.toJSON()),
      encode(document.body, { profile: 'pos-58' }),
      encode(new frame.Blob([], { type: 'application/pdf' }), { profile: 'pos-58' }),
    ];
    return (await Promise.all(attempts.map(errorOf))).map(({ message }) => message);
  });
  const remedies = [/on the page yet/, /querySelector/, /exact, text/, /"profile"/, /fromHtml\(element\)/, /fromPdf/];
  expect(messages).toEqual(remedies.map((remedy) => expect.stringMatching(remedy)));
});
