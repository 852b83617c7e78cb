import fc from 'fast-check';
import { encode, resolveProfile } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { dotsOf, inkOf, latin1, picture, print, scan, SEEDED, text } from '../../testing/paper.fixture.js';

const CUT = { type: 'cut' };
const box = (width, height) => ({ type: 'image', pixels: picture(1, 1, () => 0), width, height });
const qr = (value) => ({ type: 'barcode', symbology: 'qrcode', value, module: 4 });
const endsOf = ({ events }) => events.filter(({ detail }) => detail === 'label').map(({ y }) => y);

describe.each(['generic-tspl', 'generic-zpl'])('%s', (id) => {
  const stock = (label, more) => ({ extends: id, label: { width: '40mm', height: '30mm', ...label }, ...more });

  test('a cut ends a label, and copies repeat all of them', async () => {
    const { paper } = await print([qr('one'), CUT, CUT, qr('two'), CUT], stock(), { copies: 2 });
    expect([paper.width, paper.unknown, endsOf(paper)]).toEqual([320, [], [240, 480, 720, 960]]);
    const read = await Promise.all([0, 240, 480, 720].map((top) => scan(paper.slice(top, 240))));
    expect(read.flat()).toEqual(['one', 'two', 'one', 'two']);
  });

  test('equal labels are sent once, and never share a label even without a closing cut', async () => {
    const one = await print(text('Tea'), stock());
    const many = await print(text('Tea'), stock(), { copies: 50, cut: 'none' });
    expect(endsOf(many.paper)).toHaveLength(50);
    expect(many.job.bytes.length - one.job.bytes.length).toBeLessThan(8);
  });

  test('white may reach past the end of a label, and ink may not', async () => {
    const { paper } = await print([box(8, 240), { type: 'feed', lines: 3 }], stock());
    expect([endsOf(paper), inkOf(paper.image).bottom]).toEqual([[240], 240]);
    await expect(print([text('fits'), CUT, box(8, 241)], stock())).rejects.toMatchObject({
      code: 'does-not-fit',
      delivery: 'none',
      message: expect.stringContaining('label 2 is 30.1 mm tall, and the label has room for 30 mm'),
    });
  });

  test.each([
    [203, [320, 240], [160, 80]],
    [300, [472, 354], [236, 118]],
  ])('millimetres are true at %i dpi', async (dpi, label, ink) => {
    const { paper } = await print(box('20mm', '10mm'), stock({}, { dpi }));
    const { right, bottom } = inkOf(paper.image);
    expect([paper.width, paper.length, right, bottom]).toEqual([...label, ...ink]);
  });

  test.each([
    [0, 304, { left: 8, top: 8, right: 38, bottom: 18 }],
    [90, 224, { left: 302, top: 8, right: 312, bottom: 38 }],
    [180, 304, { left: 282, top: 222, right: 312, bottom: 232 }],
    [270, 224, { left: 8, top: 202, right: 18, bottom: 232 }],
  ])('turned by %i degrees inside a margin', async (rotate, width, ink) => {
    const { job, paper } = await print(box(30, 10), stock({ rotate, margin: '1mm' }));
    expect([job.profile.width, paper.width, paper.length]).toEqual([width, 320, 240]);
    expect(inkOf(paper.image)).toEqual({ ...ink, count: 300 });
  });

  test('any dots come out as they went in', async () => {
    const bytes = fc.array(fc.constantFrom(0, 0, 0, 0xff, 0xff, 0xe4, 0xde, 0x5a), { minLength: 60, maxLength: 60 });
    await fc.assert(
      fc.asyncProperty(bytes, fc.boolean(), async (data, plain) => {
        const pixels = picture(48, 40, (x, y) => (data[(y >> 2) * 6 + (x >> 3)] & (128 >> (x & 7)) ? 0 : 255));
        const profile = stock({ width: '6mm', height: '5mm' }, { commands: plain ? ['-Z64'] : [] });
        const { paper } = await print({ type: 'image', pixels, dither: 'threshold' }, profile);
        expect(dotsOf(paper.image)).toEqual(dotsOf(pixels));
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });

  test('without a label, a long receipt comes out as on a receipt printer', async () => {
    const content = [...Array.from({ length: 90 }, (_, i) => text(`Line ${i} ^XZ ~JA\u0085`)), box(100, 2500)];
    const { paper } = await print(content, { extends: id, lineSpacing: 32, fontB: { width: 9, height: 24 } });
    const receipt = await print(content, 'star-tsp100', { cut: 'none' });
    const rows = dotsOf(paper.image).filter((row) => row.includes('#'));
    expect(endsOf(paper)).toEqual([]);
    expect(rows.join()).toBe(
      dotsOf(receipt.paper.image)
        .filter((row) => row.includes('#'))
        .join(),
    );
  });

  test('nearly empty labels count towards the limit of paper with their whole height', async () => {
    const profile = stock({ width: '5mm', height: '600mm' });
    await expect(
      print(
        Array(500)
          .fill([box(1, 1), CUT])
          .flat(),
        profile,
      ),
    ).rejects.toMatchObject({ code: 'limit-exceeded' });
  });

  test('a drawer is skipped with a warning, and wastes no label', async () => {
    const job = await encode({ version: 1, content: [{ type: 'drawer' }] }, { profile: stock() });
    expect([job.bytes.length, job.warnings[0].code]).toEqual([0, 'unsupported']);
  });

  test('no bytes make the virtual printer throw', async () => {
    const words = [
      '^XA',
      '^XZ',
      '^GFA,',
      '^PW',
      '^LL',
      '^PQ',
      '^FO',
      '^FS',
      ':Z64:',
      'eJw=',
      ':',
      ',',
      '!',
      'zF',
      '~HS',
    ];
    words.push('SIZE ', 'BITMAP ', '0,0,1,1,1,', 'PRINT ', 'CLS', '\r\n', '\x1b!?', ' mm', '-', '0', '9', '1e99');
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...words), { maxLength: 40, size: 'max' }), async (parts) => {
        const paper = await render(latin1(parts.join('')), { profile: stock() });
        expect(paper.slice(0, 8).data).toHaveLength(paper.width * 8 * 4);
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });
});

test('a resolved label profile survives JSON, and inches are true', () => {
  const profile = resolveProfile({
    extends: 'generic-zpl',
    dpi: 300,
    label: { width: '4in', height: '6in', rotate: 90 },
  });
  expect(profile.width).toBe(1800);
  expect(resolveProfile(JSON.parse(JSON.stringify(profile)))).toMatchObject(profile);
});

test.each([
  [{ label: { width: 40, height: 30 } }, 'profile.label.width must be "5mm" to "168mm"'],
  [{ label: { width: '40mm' } }, 'profile.label.height is missing'],
  [{ label: { width: '40mm', height: '30mm', rotate: 45 } }, 'profile.label.rotate must be one of 0, 90'],
  [{ label: { width: '40mm', height: '30mm', margin: '15mm' } }, 'profile.label.margin leaves no room'],
  [{ dpi: 180 }, 'profile.dpi must be one of 203, 300'],
  [{ extends: 'generic-80', label: { width: '40mm', height: '30mm' } }, 'needs a label printer'],
  [{ extends: 'generic-80', dpi: 300 }, 'profile.dpi must be a whole number from 100 to 255'],
])('the profile %j is refused', (changes, message) => {
  expect(() => resolveProfile({ extends: 'generic-tspl', ...changes })).toThrow(message);
});
