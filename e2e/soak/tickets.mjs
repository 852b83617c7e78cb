// Jobs that look unlike each other, each with the paper that it must make.
import assert from 'node:assert';
import { encode, resolveProfile } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import { isRow, linesOf, marksOf } from './paper.mjs';
import { seeded } from './random.mjs';

const PICTURE_WIDTH = 384;
const STRIDE = PICTURE_WIDTH / 8;
/** Letters when taken for text, so that picture data which has lost its command shows on paper. */
const PICTURE_BYTES = [0x41, 0x5a, 0x63, 0x77, 0xf0, 0xff];
const RASTER_IMAGE = [0x1d, 0x76, 0x30, 0];

const word = (random) => Array.from({ length: 3 + random.below(5) }, () => random.pick('abdefghkmopqstwyzéñ')).join('');

function lines(random, count) {
  return Array.from({ length: count }, (_, i) => {
    const text = `${word(random)} ${word(random)} ${i}`;
    if (i % 7 === 2) return { type: 'table', rows: [[word(random), { text: `${i}.50`, align: 'right' }]] };
    return i % 11 === 1 ? { type: 'text', text, bold: true, scaleY: 2 } : { type: 'text', text: text.padEnd(31, '.') };
  });
}

/** Rows of dots. The first is a black bar. */
const dots = (random, rows) =>
  Uint8Array.from({ length: rows * STRIDE }, (_, i) => (i < STRIDE ? 0xff : random.pick(PICTURE_BYTES)));

function picture(random, rows) {
  const bits = dots(random, rows);
  const isBlack = (pixel) => (bits[pixel >> 3] << (pixel & 7)) & 0x80;
  const data = new Uint8ClampedArray(rows * PICTURE_WIDTH * 4).map((_, i) => (i % 4 < 3 && isBlack(i >> 2) ? 0 : 255));
  return { type: 'image', pixels: { width: PICTURE_WIDTH, height: rows, data }, dither: 'threshold' };
}

const few = (random) => lines(random, 2 + random.below(5));

/** How many of each there are to choose from. The long ones are larger than a printer's buffer. */
const KINDS = {
  short: { count: 20, make: few },
  drawer: { count: 2, make: (random) => [...few(random), { type: 'drawer' }] },
  logo: { count: 8, make: (random) => [...lines(random, 1), picture(random, 24), ...few(random)] },
  long: {
    count: 2,
    make: (random, { language, label }) => lines(random, label || language === 'star-raster' ? 14 : 160),
  },
  photo: { count: 3, make: (random) => [...lines(random, 1), picture(random, 120), ...few(random)] },
};

/** So many blocks always fit on one of the soak's labels. */
const BLOCKS_PER_LABEL = 5;

const onLabels = (blocks) =>
  blocks.flatMap((block, i) => (i && i % BLOCKS_PER_LABEL === 0 ? [{ type: 'cut' }, block] : block));

/** As an old encoder makes it: one command of many kilobytes, inside which nothing can be asked. */
function rawPicture(random) {
  const rows = 150 + random.below(100);
  const text = (line) => [...Buffer.from(`${line.replace(/[^a-z]/g, 'x')}\n`)];
  const command = [...RASTER_IMAGE, STRIDE, 0, rows, 0, ...dots(random, rows)];
  return Uint8Array.from([0x1b, 0x40, ...text(word(random) + word(random)), ...command, ...text(word(random) + 'end')]);
}

async function ticketOf(name, content, { model, label, profile, quirks }) {
  const bytes = content.bytes ?? content;
  const paper = await render(bytes, {
    profile: { extends: model, label, quirks: [...(resolveProfile(profile).quirks ?? []), ...quirks] },
  });
  const marks = marksOf(paper);
  if (quirks.length) {
    const rows = (some) => some.filter(isRow).map(({ what }) => what);
    assert.deepEqual(rows(marks), rows(marksOf(await render(bytes, { profile }))), `The quirks change ${name}.`);
  }
  return { name, content, bytes, marks, lines: linesOf(paper) };
}

/** ZPL sends a label's picture as one command, so a photo can be longer than the 75% of the buffer that a job may fill. */
const hasLongCommand = ({ segments }, { bufferSize }) =>
  segments.some(({ end }, i) => end - (segments[i - 1]?.end ?? 0) > 0.75 * bufferSize);

async function makeTickets(unit, seed) {
  const random = seeded(seed);
  const profile = resolveProfile(unit.profile);
  const tickets = [];
  for (const [kind, { count, make }] of Object.entries(KINDS))
    for (let i = 0; i < count; i++) {
      const blocks = make(random, profile);
      const job = await encode({ version: 1, content: unit.label ? onLabels(blocks) : blocks }, { profile });
      const isRaw = i % 4 === 1;
      const ticket = await ticketOf(`${isRaw ? 'raw ' : ''}${kind} ${i}`, isRaw ? job.bytes : job, unit);
      tickets.push({ ...ticket, isOneCommand: hasLongCommand(job, profile) });
    }
  if (profile.commands.includes('GS v 0'))
    for (let i = 0; i < 2; i++)
      tickets.push({ ...(await ticketOf(`one command ${i}`, rawPicture(random), unit)), isOneCommand: true });
  return tickets;
}

const made = new Map();

/** Making a ticket takes longer than printing it, so a run has one set for each unit. */
export function ticketsFor(unit, seed) {
  const key = `${unit.name} ${seed}`;
  if (!made.has(key)) made.set(key, makeTickets(unit, seed));
  return made.get(key);
}
