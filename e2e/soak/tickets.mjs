// Jobs that can be recognised on paper, and the judge that looks for them there.
import { encode } from 'thermal-receipt';

const BITS = 24;
const BIT_WIDTH = 8;
const TAG_WIDTH = (BITS + 2) * BIT_WIDTH;

/** A strip of dots that spells a number, for printers without fonts. Black ends tell it from a stray row. */
function tag(number) {
  const isBlack = (cell) => cell === 0 || cell === BITS + 1 || (number >> (cell - 1)) & 1;
  const data = new Uint8ClampedArray(TAG_WIDTH * 4).map((_, i) =>
    i % 4 === 3 || !isBlack(Math.floor(i / 4 / BIT_WIDTH)) ? 255 : 0,
  );
  return { type: 'image', pixels: { width: TAG_WIDTH, height: 1, data } };
}

const linesOf = (id, count) => Array.from({ length: count }, (_, i) => `ticket ${id} line ${i} é`.padEnd(31, '.'));

const stripes = (rows) => ({
  width: 384,
  height: rows,
  data: new Uint8ClampedArray(384 * rows * 4).map((_, i) => (i % 4 === 3 || (i >> 3) % 3 ? 255 : 0)),
});
const PICTURES = [stripes(24), stripes(120)];

/** Most are short. One in eight is larger than the printer's buffer. */
export async function makeTicket(id, profile, random) {
  const large = random() < 1 / 8;
  if (profile.language === 'star-raster') {
    const rows = Array.from({ length: large ? 200 : 2 + Math.floor(random() * 6) }, (_, i) => id * 256 + i);
    return { id, marks: rows.map(String), job: await encode({ version: 1, content: rows.map(tag) }, { profile }) };
  }
  const asPicture = random() < 0.4;
  const marks = linesOf(id, large && !asPicture ? 160 : 2 + Math.floor(random() * 6));
  const content = marks.map((text) => ({ type: 'text', text }));
  if (asPicture && (large || random() < 0.3))
    content.splice(1, 0, { type: 'image', pixels: PICTURES[Number(large)], dither: 'threshold' });
  return { id, marks, job: await encode({ version: 1, content }, { profile }) };
}

function marksOn(paper, profile) {
  if (profile.language !== 'star-raster') return paper.text.split('\n');
  const { width, height, data } = paper.image;
  const marks = [];
  for (let y = 0; y < height; y++) {
    const isBlack = (cell) => Number(data[(y * width + cell * BIT_WIDTH + 4) * 4] === 0);
    if (isBlack(0) && isBlack(BITS + 1))
      marks.push(String(Array.from({ length: BITS }, (_, bit) => isBlack(bit + 1) << bit).reduce((a, b) => a | b)));
  }
  return marks;
}

/** Counts each mark on the paper. */
export function readPaper(paper, profile) {
  const marks = marksOn(paper, profile);
  const counts = new Map();
  for (const mark of marks) counts.set(mark, (counts.get(mark) ?? 0) + 1);
  return {
    /** Whole means every line, in order, with nothing between them. */
    isWhole(ticket) {
      const start = marks.lastIndexOf(ticket.marks[0]);
      return start >= 0 && ticket.marks.every((mark, i) => marks[start + i] === mark);
    },
    hasAny: (ticket) => ticket.marks.some((mark) => counts.has(mark)),
    hasTwice: (ticket) => ticket.marks.some((mark) => counts.get(mark) > 1),
  };
}
