import { encode, resolveProfile } from 'thermal-receipt';
import { expect, test } from 'vitest';
import { dotsOf, scan } from '../../src/testing/paper.fixture.js';
import { plugIn } from '../../src/testing/rig.fixture.js';
import { startingProfile, stepsFor, stripOf, withChanges } from './steps.js';

const numberOf = (question) => Number(/\d/.exec(question)[0]);

/** Rows with ink that touch each other. `solid` is the width of a black block that ends them. */
function inkedStretches(image) {
  const stretches = [];
  dotsOf(image).forEach((row, top, rows) => {
    if (!row.includes('#')) return;
    if (!rows[top - 1]?.includes('#')) stretches.push({ top, height: 0 });
    const stretch = stretches.at(-1);
    Object.assign(stretch, {
      height: stretch.height + 1,
      left: row.indexOf('#'),
      solid: /^\.*(#+)\.*$/.exec(row)?.[1].length,
    });
  });
  return stretches;
}

/** Each answers a question from the paper alone, as a person would, with the label of an option. */
const READERS = {
  'Paper width': ({ text }) => text.match(/^\d+(?==+#$)/gm).at(-1),
  'Code pages': ({ text }, question) =>
    new RegExp(`^(\\w\\d) ${/reads (.*)\?/.exec(question.text)[1]}$`, 'm').exec(text)?.[1],
  'Double-byte font': ({ text }, { options }) =>
    options.find(
      ({ label }) => text.includes(`${label.replace(' ', '\n')}\n`) || text.endsWith(label.replace(' ', '\n')),
    )?.label,
  'QR codes': async ({ image }) => (await scan(image)).sort()[0],
  // A trial that fails prints its dots as text under its letter.
  Pictures: ({ text, image }) =>
    dotsOf(image).some((row) => row.startsWith('#'.repeat(64))) && /^([ABC])(\n+[BC]$|(?![^]))/m.exec(text)[1],
  Cutter({ events, image, text }, question, { cutterGap }) {
    const cut = events.find(({ type }) => type === 'cut');
    if (question.options.length === 2) return cut ? 'Yes' : 'No';
    const linesLeftInside = Math.ceil((image.height - (cut?.y ?? image.height - cutterGap)) / 24);
    return text
      .split('\n')
      .at(-1 - linesLeftInside)
      .split(' ')[0];
  },
  'Columns and feeds'({ text, image }, { text: question, options }) {
    // From the top: the title, and two lines for each of the first two tests, then three for each of the others.
    const lines = inkedStretches(image);
    const gapAfter = (line) => lines[line + 1].top - lines[line].top > 60;
    const sound = [/left +right/.test(text), /O +X/.test(text), gapAfter(6), gapAfter(9)];
    return options[sound[numberOf(question) - 1] ? 0 : 1].label;
  },
  'Pictures and barcodes'({ image }, { text: question, options }) {
    const marks = inkedStretches(image);
    const bars = marks.filter(({ solid }) => solid === 64);
    const [first, , second] = marks.slice(-3);
    // A printer without raster pictures prints their dots as text.
    if (numberOf(question) <= 2 && !bars.length) return 'Something else';
    const square = marks.find(({ solid }) => solid === 24);
    const sound = [bars.length === 3, bars.at(-1)?.left > 0, square.height === 24, first.height === second.height];
    return options[sound[numberOf(question) - 1] ? 0 : 1].label;
  },
};

const QUIRKS = [
  [
    'pos-58',
    { doubleByte: 'gbk', cutterGap: 72 },
    {
      width: 384,
      codePages: { cp437: 0, windows1252: 16, cp858: 19, cp852: 18, cp866: 17 },
      doubleByte: 'gbk',
      imageMode: 'raster',
      cutter: 'partial',
      cutterGap: 72,
    },
  ],
  [
    'citizen-cbm-262ii',
    { commands: ['-GS v 0'], cutterGap: 130 },
    { width: 432, codePages: { cp437: 0, cp858: 6 }, imageMode: 'column', cutter: 'partial', cutterGap: 144 },
  ],
  [
    'volcora-80',
    { doubleByte: 'big5' },
    {
      width: 576,
      doubleByte: 'big5',
      symbologies: ['qrcode'],
      commands: ['+GS Z', '+ESC Z'],
      codePages: expect.objectContaining({ cp866: 7, windows1253: 17 }),
    },
  ],
  [
    'epson-tm-t88v',
    { doubleByte: 'shift_jis' },
    { width: 512, doubleByte: 'shift_jis', commands: ['+FS C', '+GS ( k'] },
  ],
  [
    'codesoft-tp-290xiii',
    {},
    { width: 576, cutter: 'none', cutterGap: 120, possibleQuirks: ['ignores-feed-and-cut', 'undefined-offline-bit'] },
  ],
  [
    'netum-nt-5890k',
    {},
    {
      width: 384,
      cutter: 'none',
      commands: ['+GS ( k'],
      quirks: resolveProfile('netum-nt-5890k').quirks,
      possibleQuirks: expect.not.arrayContaining(['ignores-picture-margin']),
    },
  ],
  ['pos-58', { quirks: ['ignores-picture-margin'] }, { quirks: ['ignores-picture-margin'] }],
];

test.each(QUIRKS)('the set-up finds the quirks of a %s with %j', async (id, quirks, expected) => {
  const { connect, device, run, printed } = await plugIn('usb', { model: { extends: id, ...quirks } });
  const printer = await connect({ profile: 'generic-58' });
  let profile = startingProfile(printer.profile);
  for (const step of stepsFor(profile)) {
    await run(printer.print(await stripOf(step, profile)));
    await printed();
    const paper = device.tearOff();
    for (const question of step.questions) {
      const answer = (await READERS[step.title](paper, question, device.profile)) || 'None';
      profile = withChanges(profile, question.options.find(({ label }) => label === answer).changes);
    }
  }
  expect(profile).toMatchObject(expected);
  expect([profile.doubleByte, profile.symbologies]).toEqual([expected.doubleByte, expected.commands && ['qrcode']]);

  await run(
    printer.print(
      (
        await encode(
          {
            version: 1,
            content: [
              { type: 'text', text: 'Café €7' },
              { type: 'barcode', symbology: 'qrcode', value: 'ok' },
            ],
          },
          { profile },
        )
      ).bytes,
    ),
  );
  expect([await printed(), await scan(device.paper.image)]).toEqual(['Café €7', ['ok']]);
});
