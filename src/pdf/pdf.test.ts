import * as canvas from '@napi-rs/canvas';
import { encode } from 'thermal-receipt';
import { fromPdf } from 'thermal-receipt/pdf';
import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { runsAcross, SAMPLES } from '../image/symbols/symbols.fixture.js';
import { dotsOf, inkOf, scan } from '../testing/paper.fixture.js';
import { chinesePdf, makePdf, rawPdf, symbol } from './pdf.fixture.js';

const [A4, ROLL] = [
  [210, 297],
  [80, 200],
];
const label = (width, height, more) => ({ extends: 'generic-zpl', label: { width, height }, ...more });
const block =
  (...place) =>
  (pdf) =>
    pdf.rect(...place, 'F');

async function print(file, profile = 'volcora-80', options = {}) {
  const job = await encode(fromPdf(file, options), { profile });
  const paper = await render(job);
  const { left, right, top, bottom, count } = inkOf(paper.image);
  return {
    paper,
    ink: { left, top, width: right - left, height: bottom - top, count },
    cuts: paper.events.filter(({ type }) => type === 'cut').length,
    warnings: job.warnings.map(({ code, message }) => `${code}: ${message}`),
  };
}

describe('size and place', () => {
  test('a receipt in a corner of A4 keeps its true size, and no blank paper', async () => {
    const { ink, paper, warnings } = await print(makePdf(A4, block(20, 20, 60, 10)));
    expect([ink, warnings]).toEqual([{ left: 48, top: 0, width: 480, height: 80, count: 480 * 80 }, []]);
    expect(paper.length).toBe(80);
  });

  test("on a page of the roll's size, things keep their place", async () => {
    expect((await print(makePdf(ROLL, block(10, 5, 20, 5)))).ink).toMatchObject({ left: 48, width: 160 });
  });

  test('what is too wide is scaled to the paper, with a warning if its text gets too small', async () => {
    const page = (size) => makePdf(A4, (pdf) => pdf.rect(15, 20, 180, 10, 'F').setFontSize(size).text('Total', 15, 50));
    const [large, small] = [await print(page(18)), await print(page(9))];
    expect([large.ink.width, large.warnings]).toEqual([576, []]);
    expect(small.warnings).toEqual([expect.stringMatching(/page 1 .*scaled down to 40%/)]);
  });

  test('a page whose text would be illegible on a label is refused', async () => {
    const file = makePdf(A4, (pdf) => pdf.rect(15, 20, 180, 200).text('Total', 20, 50));
    await expect(print(file, label('40mm', '30mm'))).rejects.toMatchObject({ code: 'does-not-fit' });
  });

  test('millimetres are true at 300 dpi', async () => {
    const { ink } = await print(makePdf(A4, block(25.4, 25.4, 25.4, 12.7)), label('40mm', '30mm', { dpi: 300 }));
    expect(ink).toMatchObject({ width: 300, height: 150 });
  });

  test('a page that suits a label only on its side is turned, and one that fits is not', async () => {
    const wide = makePdf([60, 40], block(5, 5, 50, 20));
    expect((await print(wide, label('40mm', '60mm'))).ink).toMatchObject({
      left: 120,
      top: 40,
      width: 160,
      height: 400,
    });
    expect((await print(wide, label('60mm', '60mm'))).ink).toMatchObject({ width: 400, height: 160 });
  });

  test.each([90, -90])('text that runs at %i degrees ends upright on a turned label', async (angle) => {
    const file = makePdf([60, 40], (pdf) => {
      pdf.rect(angle > 0 ? 2 : 48, 2, 10, 36, 'F').rect(2, 2, 56, 0.5, 'F');
      pdf.text('Depot', 30, 20, { angle });
    });
    // The block is above the text's first line.
    expect(dotsOf((await print(file, label('40mm', '60mm'))).paper.image)[40]).toContain('#'.repeat(280));
  });

  test('a tall page is scaled to one label', async () => {
    const { ink, cuts } = await print(makePdf(A4, block(10, 10, 100, 100)), label('40mm', '30mm'));
    expect([ink.width, ink.height, cuts]).toEqual([240, 240, 1]);
  });
});

describe('pages', () => {
  const file = makePdf(ROLL, [block(10, 5, 20, 5), () => {}, block(10, 5, 20, 5)]);

  test('a roll is cut between them, and a blank one is skipped with a warning', async () => {
    const { cuts, ink, warnings } = await print(file);
    expect([cuts, ink.count]).toEqual([2, 2 * 160 * 40]);
    expect(warnings).toEqual([expect.stringMatching(/^empty: .*page 2/)]);
  });

  test('pageBreaks: "ignore" joins them on a roll, and not on labels', async () => {
    expect(await print(file, 'volcora-80', { pageBreaks: 'ignore' })).toMatchObject({ cuts: 1, ink: { height: 92 } });
    expect((await print(file, label('40mm', '30mm'), { pageBreaks: 'ignore' })).cuts).toBe(2);
  });
});

describe('symbols', () => {
  test.each(['volcora-80', 'pos-58'])('bars of 0.19 to 0.33 mm and 2D symbols scan on %s', async (profile) => {
    const sizes = [0.19, 0.25, 0.3, 0.33];
    const bars = await Promise.all(sizes.map((size) => symbol('code128', `M${size}`)));
    const [qr, pdf417] = [await symbol('qrcode'), await symbol('pdf417')];
    const file = makePdf(ROLL, (pdf) => {
      pdf.rect(2, 2, 76, 150);
      sizes.forEach((size, i) => bars[i](pdf, 20, 10 + 20 * i, size));
      qr(pdf, 30, 95, 0.4);
      pdf417(pdf, 20, 120, 0.3);
    });
    const { paper, warnings } = await print(file, profile);
    const wanted = [...sizes.map((size) => `M${size}`), SAMPLES.qrcode, SAMPLES.pdf417];
    expect([(await scan(paper.image)).sort(), warnings]).toEqual([wanted.sort(), []]);
  });

  test('one that has no room to grow gets a line of its own on a roll, and a warning on a label', async () => {
    const bars = await symbol('code128');
    const file = makePdf(A4, (pdf) => {
      pdf.rect(10, 10, 60, 10, 'F').rect(120, 10, 60, 10, 'F');
      bars(pdf, 75, 10, 0.3);
    });
    const { paper, warnings } = await print(file, 'pos-58');
    expect(await scan(paper.image)).toEqual([SAMPLES.code128]);
    expect(runsAcross(dotsOf(paper.image)).slice(0, 6)).toEqual([4, 2, 2, 4, 2, 8]);
    expect(warnings).toContainEqual(expect.stringMatching(/barcode on page 1 .*line of its own/));
    expect((await print(file, label('40mm', '30mm'))).warnings).toContainEqual(
      expect.stringMatching(/page 1 .*too fine/),
    );
  });
});

describe('text and pictures', () => {
  const lettering = (color, font = 'helvetica') =>
    makePdf(ROLL, (pdf) => pdf.setFont(font).setFontSize(11).setTextColor(color).text('Hill Road Grocer', 10, 20));

  test('the standard fonts print, each in its own shape, with no warning', async () => {
    const prints = await Promise.all(['helvetica', 'times', 'courier'].map((font) => print(lettering('#000', font))));
    expect(prints.map(({ warnings }) => warnings)).toEqual([[], [], []]);
    // Sixteen characters of Courier are 0.6 em each.
    expect(prints[2].ink.width / (16 * 0.6 * 11 * (203.2 / 72))).toBeCloseTo(1, 1);
    expect(new Set(prints.map(({ ink }) => ink.count)).size).toBe(3);
  });

  test('pale text prints as black text does', async () => {
    expect((await print(lettering('#bbb'))).ink.count / (await print(lettering('#000'))).ink.count).toBeCloseTo(1, 1);
  });

  test('a photo is dithered, and a grey panel is not', async () => {
    const photo = canvas.createCanvas(40, 40);
    Object.assign(photo.getContext('2d'), { fillStyle: '#bfbfbf' }).fillRect(0, 0, 40, 40);
    const withPhoto = await print(makePdf(ROLL, (pdf) => pdf.addImage(photo.toDataURL('image/jpeg'), 10, 10, 20, 20)));
    const withPanel = await print(makePdf(ROLL, (pdf) => pdf.setFillColor('#bfbfbf').rect(10, 10, 20, 20, 'F')));
    expect(withPhoto.ink.count / 160 ** 2).toBeCloseTo(0.25, 1);
    expect(withPanel.ink.count).toBe(160 ** 2 - 156 ** 2);
  });

  test('Chinese in a font that is not embedded prints, or a warning names the font', async () => {
    const { paper, warnings, ink } = await print(chinesePdf());
    const glyphs = [0, 1].map(
      (i) =>
        dotsOf(paper.image)
          .map((row) => row.substr(ink.left + 68 * i, 60).replaceAll('.', ''))
          .join('').length,
    );
    if (warnings.length) expect(warnings).toEqual([expect.stringMatching(/^missing-glyph: .*"STSong-Light".*U\+6536/)]);
    else expect(Math.abs(glyphs[0] - glyphs[1])).toBeGreaterThan(60);
  });

  test('a picture that cannot be decoded gets a warning', async () => {
    const picture =
      '<</Subtype/Image/Width 8/Height 8/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/DCTDecode/Length 4>>stream\njunk\nendstream';
    const { warnings } = await print(rawPdf('0 0 9 9 re f 50 0 0 50 20 20 cm/P Do', '/XObject<</P 5 0 R>>', [picture]));
    expect(warnings).toEqual([expect.stringMatching(/^unreadable: A picture on page 1/)]);
  });
});

describe('the call', () => {
  const file = makePdf(ROLL, block(10, 5, 20, 5));

  test('it takes a Buffer, an ArrayBuffer and a Blob at the same moment, and copies them at once', async () => {
    const buffer = Buffer.from(file);
    const prints = [buffer, file.slice().buffer, new Blob([file])].map((given) => print(given));
    buffer.fill(0);
    expect((await Promise.all(prints)).map(({ ink }) => ink.count)).toEqual([6400, 6400, 6400]);
  });

  test('one result prints on two papers, and with a profile it has JSON', async () => {
    const receipt = await fromPdf(file, { profile: 'pos-58' });
    const bytesOf = async (content, profile) => (await encode(content, { profile, canvas })).bytes;
    expect(await bytesOf(JSON.parse(JSON.stringify(receipt)), 'pos-58')).toEqual(await bytesOf(receipt, 'pos-58'));
    expect(await bytesOf(receipt, 'volcora-80')).toEqual(await bytesOf(fromPdf(file), 'volcora-80'));
    expect((await fromPdf(file)).toJSON).toThrow(/"profile"/);
  });

  test('an unknown option gets a warning, and a wrong value an error', async () => {
    expect((await print(file, 'pos-58', { cut: false })).warnings).toEqual([expect.stringContaining('"cut"')]);
    await expect(fromPdf(file, { pageBreaks: 'no' })).rejects.toThrow(/pageBreaks must be one of cut, ignore/);
  });

  test("a PDF's scripts do not run", async () => {
    const scripted = makePdf(ROLL, (pdf) => pdf.rect(10, 5, 20, 5, 'F').addJS('globalThis.scriptHasRun = true'));
    expect((await print(scripted)).ink.count).toBe(6400);
    expect(globalThis.scriptHasRun).toBeUndefined();
  });

  const bytes = (text) => new TextEncoder().encode(text);
  test.each([
    ['an error page', () => bytes('<html>Not found'), 'invalid-receipt', /not a PDF.*Not found/],
    ['half a download', () => file.slice(0, file.length >> 1), 'invalid-receipt', /damaged.*end is missing/],
    ['rubbish', () => bytes('%PDF-1.7 and no more %%EOF'), 'invalid-receipt', /damaged/],
    [
      'a locked file',
      () => makePdf(ROLL, block(1, 1, 9, 9), { encryption: { userPassword: 'a' } }),
      'invalid-receipt',
      /password/,
    ],
    ['a blank file', () => makePdf(ROLL, () => {}), 'invalid-receipt', /blank/],
    [
      '501 pages',
      () =>
        makePdf(
          ROLL,
          Array(501).fill(() => {}),
        ),
      'limit-exceeded',
      /501 pages.*500/,
    ],
    ['51 MB', () => new Uint8Array(51e6), 'limit-exceeded', /50 MB/],
    ['an address', () => '/order.pdf', 'invalid-argument', /Fetch/],
    ['a Response', () => new Response(file), 'invalid-argument', /response\.blob/],
  ])('%s is refused, and the next file prints', async (_, make, code, message) => {
    await expect(print(make())).rejects.toMatchObject({
      code,
      delivery: 'none',
      message: expect.stringMatching(message),
    });
    expect((await print(file)).ink.count).toBe(6400);
  });
});
