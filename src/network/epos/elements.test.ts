// ePOS-Print's own elements. The literal XML is from Epson's manual, and the paper is compared with the preview.
import * as canvas from '@napi-rs/canvas';
import fc from 'fast-check';
import { encode, Printer } from 'thermal-receipt';
import { network } from 'thermal-receipt/network';
import { FakeEposPrint } from 'thermal-receipt/testing';
import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { dotsOf, fromHex, latin1, picture, scan, SEEDED, text } from '../../testing/paper.fixture.js';
import { resultOf, ticket } from '../../testing/rig.fixture.js';
import { eposAnswer, serve } from '../network.fixture.js';

const MODEL = 'epson-tm-m30iii';
const OPENING =
  '<text lang="en" align="left" font="font_a" width="1" height="1" em="false" ul="false" reverse="false" color="color_1"/>';
const receiptOf = (...content) => ({ version: 1, content });
const pattern = (width, height) => ({
  type: 'image',
  pixels: picture(width, height, (x, y) => ((x + y) % 7 ? 255 : 0)),
});
const events = (paper) => paper.events.filter(({ type }) => type !== 'setting');
const elementsIn = (body) => /<epos-print [^>]*>(.*)<\/epos-print>/s.exec(body)[1];
const secure = (profile = MODEL, options) => serve('epson', { profile, options, service: { securePrinting: true } });

/** Prints on a unit with Secure Printing, and expects the preview's dots, cuts and pulses. Returns the elements. */
async function expectPreview({ printer, device, jobs, run }, content) {
  const job = content.version ? await printer.encode(content) : content;
  jobs.length = 0;
  const { outcome } = await run(printer.print(job));
  const [printed, meant] = [device.tearOff(), await render(job, { profile: printer.profile })];
  expect([outcome, printed.length, events(printed)]).toEqual(['confirmed', meant.length, events(meant)]);
  expect(dotsOf(printed.image).join('\n') === dotsOf(meant.image).join('\n')).toBe(true);
  return { xml: jobs.map(elementsIn).join(''), printed, meant };
}

test.each([
  ['a line', '4869 0a', '<text>Hi</text><feed unit="30"/>'],
  ['an empty line', '0a', '<text linespc="30">&#10;</text>'],
  ['a position', '41 1b24c800 42 0a', '<text>A</text><text x="200">B</text><feed unit="30"/>'],
  ['a centred line', '1b6101 4869 0a', '<text x="276">Hi</text><feed unit="30"/>'],
  ['a code page', '1b7410 80e9 0a', '<text>€é</text><feed unit="30"/>'],
  [
    'styles',
    '1b4501 1d2121 41 0a',
    '<text width="3" height="2" em="true">A</text><text width="1" height="1" em="false"/><feed unit="48"/>',
  ],
  ['a picture', '1d7630 00 0100 0300 a37718', '<image width="8" height="3" color="color_1" mode="mono">o3cY</image>'],
  [
    'a barcode',
    '1d7702 1d6840 1d6b49 04 7b43 0c22',
    '<barcode type="code128" hri="none" width="2" height="64" align="left">{C\\x0c"</barcode><text align="left"/>',
  ],
  [
    'a QR code of exact bytes',
    '1b6101 1d286b0300314304 1d286b0300314532 1d286b0700315030 41e95c3c 1d286b0300315130',
    '<symbol type="qrcode_model_2" level="level_q" width="4" align="center">A\\xe9\\x5c\\x3c</symbol><text align="left"/>',
  ],
  [
    'a logo that another tool has stored',
    '1d284c0600 3045 3030 0101',
    '<logo key1="48" key2="48" align="left"/><text align="left"/>',
  ],
  ['a cut', '1d564200', '<cut type="feed"/>'],
  ['a cut without a feed', '41 0a 1d5601', '<text>A</text><feed unit="30"/><cut type="no_feed"/>'],
  ['a long pulse', '1b70 01 78fa', '<pulse drawer="drawer_2" time="pulse_300"/>'],
  ['a last line without a line feed', '4869', '<text>Hi</text><feed unit="30"/>'],
  ['status commands', '1b40 1d6100 100401 1d7201 1d4901', ''],
])('%s in raw bytes is translated', async (_, bytes, xml) => {
  const { printer, jobs, run } = await secure();
  expect(await run(printer.print(fromHex(bytes)))).toEqual({ outcome: 'confirmed', warnings: [] });
  expect(jobs.map(elementsIn)).toEqual([OPENING + xml]);
});

test("users' text stays text", async () => {
  const words = '</text><cut/> & "]]>" \\x41 &#10;';
  const { xml, printed } = await expectPreview(await secure(), receiptOf(text(words)));
  expect([printed.text, xml.split('<cut').length]).toEqual([words, 2]);
});

test.each([MODEL, 'epson-tm-t88vii', 'epson-tm-m10', 'epson-tm-t88iv', { extends: MODEL, width: 384 }])(
  'any receipt prints on %j as in the preview, whole or in parts',
  async (profile) => {
    const flags = { bold: fc.boolean(), invert: fc.boolean(), underline: fc.boolean() };
    const sizes = { scaleX: fc.integer({ min: 1, max: 3 }), scaleY: fc.integer({ min: 1, max: 3 }) };
    const style = fc.record(
      { ...flags, ...sizes, font: fc.constantFrom('a', 'b'), align: fc.constantFrom('center', 'right') },
      { requiredKeys: [] },
    );
    const align = fc.constantFrom('left', 'center', 'right');
    const symbol = fc.constantFrom(
      ['qrcode', 'https://a.example/?é'],
      ['code128', 'A-123456'],
      ['ean13', '400638133393'],
    );
    const block = fc.oneof(
      fc.tuple(fc.constantFrom('Crème brûlée €7', 'Борщ', 'a <b> & c '.repeat(6)), style).map((pair) => text(...pair)),
      fc.tuple(symbol, align).map(([[symbology, value], align]) => ({ type: 'barcode', symbology, value, align })),
      fc.constantFrom(
        { type: 'table', rows: [['Flat white', { text: '7.00', align: 'right' }]] },
        text(''),
        { type: 'group', upsideDown: true, content: [text('Hold this side up')] },
        pattern(200, 70),
        { type: 'rule' },
        { type: 'drawer', number: 2 },
        { type: 'cut' },
      ),
    );
    const rigs = [await secure(profile), await secure(profile, { maxRequestSize: 4096 })];
    const property = fc.asyncProperty(
      fc.array(block, { minLength: 4, maxLength: 8 }),
      fc.nat(1),
      async (content, i) => {
        const { printed, meant } = await expectPreview(rigs[i], receiptOf(text('Top'), ...content));
        expect(printed.text).toBe(meant.text);
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 8, endOnFailure: true });
  },
);

test.each([
  ['a user-defined character', `1b2603 4141 0c ${'ff00aa'.repeat(12)} 1b2501 41 1b2500 35302e3030 0a`, '50.00'],
  ['inline dots', `546f74616c 1b2a21 0c00 ${'f00f3c'.repeat(12)} 3530 0a`, 'Total 50'],
  ['turned characters', '4f4b 1b5601 41 1b5600 0a', 'OK'],
  ['a turned page', '1b4c 1b57 1000 0000 c800 2001 1b5401 4869 0a 596f75 0c', 'Hi\nYou'],
])('beside %s, text keeps the fonts of the printer', async (_, bytes, words) => {
  const { xml, printed } = await expectPreview(await secure(), fromHex(bytes));
  expect([printed.text, xml]).toEqual([words, expect.stringMatching(/<page><area x="\d+" y="0" .*<\/page>/)]);
});

test('a sign that the printer lacks is drawn inside its line, which stays text', async () => {
  const job = await encode(receiptOf(text('Total ₱50.00')), { profile: MODEL, canvas });
  const { xml, printed } = await expectPreview(await secure(), job);
  expect([printed.text, xml]).toEqual(['Total  50.00', expect.stringMatching(/<page>.*<image.*<\/page>/)]);
});

test.each([
  ['pdf417', 'latin1', 'Café', 'Caf\\xe9<'],
  ['qrcode', 'hex', '00ff41', '\\x00\\xffA<'],
  ['code128', 'latin1', 'Café', '{4i<'],
])('a %s in %s holds exactly its bytes', async (symbology, charset, value, data) => {
  const { xml } = await expectPreview(await secure(), receiptOf({ type: 'barcode', symbology, charset, value }));
  expect(xml).toContain(data);
});

test('spaced characters are placed one by one', async () => {
  const { xml } = await expectPreview(await secure(), fromHex('1b2004 4142 0a'));
  expect(xml).toContain('<text>A</text><text x="16">B</text>');
});

test('a double-byte font is chosen by language, and a dollar does not turn into a yuan', async () => {
  const { printer, device, jobs, run } = await secure({ extends: MODEL, doubleByte: 'gbk' });
  await run(printer.print(receiptOf(text('中国 $5'))));
  expect(jobs[0]).toMatch(/<text lang="zh-hans".*中国.*<image/);
  expect(device.paper.text).toMatch(/^中国 +5$/);
});

test.each(['qrcode', 'pdf417', 'datamatrix'])('a %s scans', async (symbology) => {
  const { xml, printed } = await expectPreview(
    await secure(),
    receiptOf({ type: 'barcode', symbology, value: 'a\\b ~<1>' }),
  );
  expect([await scan(printed.image), xml.includes('<symbol')]).toEqual([['a\\b ~<1>'], symbology !== 'datamatrix']);
});

test('a picture is one element, so that the head does not stop inside it', async () => {
  const { xml } = await expectPreview(await secure(), receiptOf(pattern(576, 700)));
  expect(xml.match(/<image [^>]*/g)).toEqual(['<image width="576" height="700" color="color_1" mode="mono"']);
});

test('a setting that has no element is left out, with a warning', async () => {
  const { printer, device, run } = await secure();
  const { warnings } = await run(printer.print({ ...ticket('Soup'), density: 2 }));
  expect([device.paper.text, warnings]).toMatchObject([
    'Soup',
    [{ message: expect.stringMatching(/Density.*format/) }],
  ]);
});

test('without a profile, raw lines keep the width of the real printer', async () => {
  const { service, device, clock } = await secure();
  const printer = await clock.run(
    Printer.connect(network.epson('https://127.0.0.1', { fetch: service.fetch }), { clock }),
  );
  await clock.run(printer.print(latin1(`${'x'.repeat(48)}\n`)));
  expect(device.paper.text).toBe('x'.repeat(48));
});

describe('<command>', () => {
  test.each([
    ['an unknown command', '41 0a 1bff', /bytes 1b ff/],
    ['a logo in flash', '41 0a 1c70 0100', /FS p/],
    ['a macro', '1d3a 41 0a 1d3a', /GS :/],
  ])('carries %s, with a warning', async (_, bytes, words) => {
    const { printer, device, jobs, run } = await serve('epson');
    const { warnings } = await run(printer.print(fromHex(bytes)));
    expect([device.paper.text, jobs.length, jobs[0].includes('<command>')]).toEqual(['A', 1, true]);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(words) }]);
  });

  test('carries the jobs of an impact printer, which gets no forced request', async () => {
    const { printer, device, requests, run } = await serve('epson', { profile: 'epson-tm-u220' });
    expect((await run(printer.print(ticket('Soup')))).warnings).toHaveLength(1);
    device.set({ error: 'cutter' });
    await expect(run(printer.recover())).rejects.toMatchObject({ code: 'unsupported' });
    expect([device.paper.text, requests.filter(({ body }) => body.includes('force'))]).toEqual(['Soup', []]);
  });

  test('that is held names Secure Printing, and so does the time after it', async () => {
    const { printer, run } = await secure(MODEL, { format: 'commands' });
    const fail = () => run(printer.print(ticket('Soup')).catch((error) => error));
    expect(await fail()).toMatchObject({ code: 'timeout', message: expect.stringContaining('Secure Printing') });
    expect(await fail()).toMatchObject({ delivery: 'none', message: expect.stringContaining('Secure Printing') });
  });

  test('that is refused gives way to elements, unless the job needs it', async () => {
    const { printer, device, run } = await serve('epson', {
      service: { commands: false },
      options: { format: 'commands' },
    });
    expect([await run(resultOf(printer.print(ticket('Soup')))), device.paper.text]).toEqual(['confirmed', 'Soup']);
    expect(await run(resultOf(printer.print(fromHex('1b ff 0a'))))).toBe('unsupported/none');
  });
});

test('a service that refuses an element gets the same dots as pictures', async () => {
  const rig = await secure();
  rig.script.push(eposAnswer('success="false" code="SchemaError"'));
  await expectPreview(rig, receiptOf(text('Soup', { bold: true }), text(''), { type: 'drawer' }, pattern(99, 30)));
  expect(new Set(elementsIn(rig.jobs[1]).match(/(?<=<)\w+/g))).toEqual(new Set(['image', 'pulse', 'cut']));
});

test.each([
  ['http://127.0.0.1', { securePrinting: true }, /Secure Printing.*https:\/\/127\.0\.0\.1/],
  ['https://127.0.0.1', { serverDirectPrint: true }, /503.*Server Direct Print/],
])('connecting to %s with %j names the setting', async (address, settings, words) => {
  const { device, clock } = await secure();
  const connecting = Printer.connect(network.epson(address, { fetch: new FakeEposPrint(device, settings).fetch }), {
    profile: MODEL,
    clock,
  });
  await expect(clock.run(connecting)).rejects.toThrow(words);
});

test.each([
  '<txt>A</txt>',
  '<text bold="true">A</text>',
  '<text width="9">A</text>',
  '<text color="color_2">A</text>',
  '<text>A & B<</text>',
  '<feed unit="256"/>',
  '<image width="8" height="2">AA==</image>',
  '<symbol type="qrcode_model_2" width="2">A</symbol>',
  '<position x="0" y="0"/>',
  '<page><cut/></page>',
  '<cut type="feed_fullcut"/>',
])('the double refuses %s', async (xml) => {
  const { service, requests, run } = await secure();
  const body = requests[0].body.replace('</epos-print>', `${xml}$&`);
  expect(await (await run(service.fetch(requests[0].url, { body }))).text()).toContain('SchemaError');
});

test('stored logos go as pictures, because writing the flash needs <command>', async () => {
  const rig = await secure();
  expect(await rig.run(rig.printer.storeLogos({ shop: { pixels: pattern(64, 16).pixels } }))).toEqual({
    written: false,
  });
  const { xml } = await expectPreview(rig, receiptOf({ type: 'logo', name: 'shop' }));
  expect(xml).toContain('<image');
});
