import fc from 'fast-check';
import { resolveProfile } from 'thermal-receipt';
import { describe, expect, test } from 'vitest';
import { fromHex, SEEDED } from '../testing/paper.fixture.js';
import * as escpos from './escpos/protocol/replies.js';
import * as star from './star/protocol/replies.js';

const EPSON = resolveProfile('epson-tm-t88iii');
const STAR = resolveProfile('star-tsp650');

const parse = (Parser, ...chunks) => {
  const parser = new Parser();
  return chunks.flatMap((chunk) => parser.push(typeof chunk === 'string' ? fromHex(chunk) : Uint8Array.from(chunk), 0));
};

// A LAN has no XON and XOFF, and those bytes can be part of the length that follows such a frame.
test.each([
  ['with an empty extension', '23 86 28 00 00 0c 00 6e 00 00 00'],
  ['that lacks its extension', '23 86 28 00 00 0c 00 6e 00'],
])("a Star's extended frame %s does not swallow the next frame, however they are split", (_, extended) => {
  const bytes = [...fromHex(`${extended} 23 06 00 00 00 00 00 02 00`)];
  for (let at = 0; at <= bytes.length; at++)
    expect(parse(star.ReplyParser, bytes.slice(0, at), bytes.slice(at))).toEqual([
      { kind: 'frame', bytes: bytes.slice(0, 9) },
      { kind: 'frame', bytes: bytes.slice(-9) },
    ]);
});

describe.each([
  [
    'ESC/POS',
    escpos.ReplyParser,
    [
      '14 00 00 00',
      '38 08 0f 00',
      '16',
      '72',
      '00',
      '03',
      '5f 53 50 2d 50 4f 53 38 38 00',
      '37 22 30 30 30 31 00',
      '3b 31 00',
    ],
  ],
  [
    'Star',
    star.ReplyParser,
    [
      '23 06 00 00 00 00 00 02 00',
      '23 06 28 00 00 0c 00 6e 00',
      '0f 02 00 00 00 00 00',
      '2f 0a 00 00 00 00 00 00 00 00 00 00 00 00 00',
      '10',
      '1b 23 2a 2c 50 4f 50 31 30 0a 00',
    ],
  ],
])('%s replies', (_, Parser, samples) => {
  test('are the same however they are split, and wherever XON and XOFF fall', () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...samples)), fc.infiniteStream(fc.nat(5)), (replies, choices) => {
        const chunks = [[]];
        for (const byte of fromHex(replies.join(''))) {
          const { value } = choices.next();
          if (value < 2) chunks.at(-1).push([0x11, 0x13][value]);
          if (value % 2) chunks.push([]);
          chunks.at(-1).push(byte);
        }
        expect(parse(Parser, ...chunks)).toEqual(replies.map((reply) => parse(Parser, reply)[0]));
      }),
      SEEDED,
    );
  });

  test('are read again after any noise and a pause', () => {
    fc.assert(
      fc.property(fc.uint8Array(), fc.constantFrom(...samples), (noise, reply) => {
        const parser = new Parser();
        parser.push(noise, 0);
        expect(parser.push(fromHex(reply), 1000)).toEqual(parse(Parser, reply));
      }),
      SEEDED,
    );
  });
});

test('ESC/POS replies are told apart by their fixed bits', () => {
  expect(parse(escpos.ReplyParser, '12 00 14 00 00 00 5f 32 00').map(({ kind }) => kind)).toEqual([
    'realTime',
    'inOrder',
    'frame',
    'block',
  ]);
});

test('ESC/POS status bits are those of the manuals', () => {
  expect(escpos.statusOfFrame([0x14, 0, 0, 0], EPSON)).toEqual({
    online: true,
    coverOpen: false,
    paper: 'ok',
    drawerOpen: false,
    error: null,
  });
  expect(escpos.statusOfFrame([0x38, 0x08, 0x03, 0], EPSON)).toEqual({
    online: false,
    coverOpen: true,
    paper: 'low',
    drawerOpen: true,
    error: 'cutter',
  });
  expect(escpos.statusOfFrame([0x18, 0x40, 0x0f, 0], EPSON)).toMatchObject({ paper: 'out', error: 'overheated' });
  expect(escpos.statusOfPoll([0x16, 0x32, 0x32, 0x72], EPSON)).toEqual({
    online: false,
    coverOpen: false,
    paper: 'out',
    drawerOpen: false,
    error: 'unrecoverable',
  });
});

test('Star status bits are those of the manual', () => {
  const [{ bytes }] = parse(star.ReplyParser, '23 06 2c 08 00 04 00 6e 00');
  expect(star.statusOfFrame(bytes, STAR)).toEqual({
    online: false,
    coverOpen: true,
    paper: 'low',
    drawerOpen: true,
    error: 'cutter',
  });
  expect(star.counterOf(bytes)).toBe(31);
  expect(star.counterOf([0x0f, 2, 0, 0, 0, 0, 0])).toBeUndefined();
  expect(star.statusOfBytes(0x88, 0x18, STAR)).toEqual({ online: false, paper: 'out', drawerOpen: true, error: null });
});

test("the drawer's polarity is the profile's", () => {
  const other = (profile, drawerOpenWhen) => resolveProfile({ extends: profile.id, drawerOpenWhen });
  const starFrame = [0x23, 0x06, 0x04, 0, 0, 0, 0, 0, 0];
  expect([
    star.statusOfFrame(starFrame, STAR).drawerOpen,
    star.statusOfFrame(starFrame, other(STAR, 'low')).drawerOpen,
    escpos.statusOfFrame([0x14, 0, 0, 0x0f], EPSON).drawerOpen,
    escpos.statusOfFrame([0x14, 0, 0, 0x0f], other(EPSON, 'high')).drawerOpen,
    escpos.statusOfPoll([0x16, 0x12, 0x12, 0x12], other(EPSON, 'high')).drawerOpen,
  ]).toEqual([true, false, false, true, true]);
});

test.each([
  ['3c 40 00 0f', { online: false, coverOpen: true, error: null }],
  ['1c 40 00 0f', { online: false, coverOpen: false, error: 'overheated' }],
  ['1c 04 00 0f', { online: false, error: 'jam' }],
  ['14 04 00 0f', { online: true, error: null }],
])('the Epson frame %s', (frame, status) =>
  expect(escpos.statusOfFrame([...fromHex(frame)], EPSON)).toMatchObject(status),
);

test('bit 3 of DLE EOT 1 means offline only where the manual says so', () => {
  const online = (id) => escpos.statusOfPoll([0x1e, 0x12, 0x12, 0x12], resolveProfile(id)).online;
  expect([online('epson-tm-t88iii'), online('pos-58')]).toEqual([false, true]);
});
