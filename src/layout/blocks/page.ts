import { Bitmap } from '../../image/bitmap.js';
import { rotate } from '../../image/rotate.js';
import { MAX_PAGE_HEIGHT } from '../../receipt/fields.js';
import { checkLimit } from '../../receipt/limits.js';
import { attachOrigin } from '../../receipt/origins.js';
import type { Area, Length, PageBlock } from '../../receipt/types.js';
import { PrintError } from '../../support/errors.js';
import type { Work } from '../../support/slices.js';
import {
  type Dots,
  isAction,
  isFiller,
  type Item,
  type Page,
  type PageArea,
  type Placed,
  totalLength,
} from '../items.js';
import type { Flow } from '../flow.js';
import { drawn } from '../paint.js';
import { paintItems } from './paint-items.js';
import { type MeasuredBlock, place, type Scope, toDots } from '../scope.js';

const TURNS = { right: 0, down: 1, left: 2, up: 3 };

type Frame = Omit<PageArea, 'items'>;
type PlacedArea = Frame & { items: Placed[] };

/** An area's size along and across its lines of text. They are swapped in an area that is turned sideways. */
function innerSize({ width, height, turns }: Frame): [number, number] {
  return turns % 2 ? [height, width] : [width, height];
}

/** Where an area starts on one axis, and its size there. */
function extentOf(start: Length | undefined, size: Length | undefined, room: number, { profile }: Scope): number[] {
  const from = toDots(start ?? 0, room, profile);
  if (size === undefined) return [from, room - from];
  const dots = toDots(size, room, profile);
  // A start and a size that fill the page together may both have been rounded up, so one dot of excess is forgiven.
  const isRounded = typeof start === 'string' && typeof size === 'string';
  return [from, isRounded && from + dots === room + 1 ? dots - 1 : dots];
}

function* placeArea(area: Area, box: MeasuredBlock, room: number, pageHeight: number, scope: Scope): Work<PlacedArea> {
  const [x, width] = extentOf(area.x, area.width, room, scope);
  const [y, height] = extentOf(area.y, area.height, pageHeight, scope);
  const misfit = (problem: string): unknown =>
    attachOrigin(new PrintError('does-not-fit', `The area at x=${area.x ?? 0}, y=${area.y ?? 0} ${problem}.`), area);
  if (width < 1 || height < 1 || x + width > room || y + height > pageHeight)
    throw misfit(`does not fit on a page of ${room}×${pageHeight} dots`);
  const frame = { x, y, width, height, turns: TURNS[area.direction ?? 'right'] };
  const [across, down] = innerSize(frame);
  const items = yield* place(box, 0, across);
  while (isFiller(items.at(-1))) items.pop();
  // The gap below the last line may hang over the edge.
  const last = items.at(-1);
  const needed = totalLength(items) - (last?.type === 'line' ? last.advance - last.height : 0);
  if (needed > down) throw misfit(`has room for ${down} dots of lines, and its content needs ${needed}`);
  scope.areas.dots += across * needed;
  checkLimit('dots', scope.areas.dots / scope.profile.width, "The content of the pages' areas, laid end to end,");
  return { ...frame, items };
}

function* asPage(areas: PlacedArea[], left: number, height: number, scope: Scope): Work<Page> {
  const page: Page = { type: 'page', height, areas: [] };
  for (const area of areas) {
    const items: Item[] = [];
    for (const item of area.items) items.push(yield* drawn(item, innerSize(area)[0], scope));
    page.areas.push({ ...area, x: left + area.x, items });
    yield;
  }
  return page;
}

function* asDots(areas: PlacedArea[], left: number, room: number, height: number, scope: Scope): Work<Dots> {
  const bitmap = new Bitmap(room, height);
  for (const area of areas) {
    const [across, down] = innerSize(area);
    const content = yield* paintItems(area.items, across, scope);
    // Only the part with content is turned. If the first line is at the right or the bottom, that part is moved there.
    const used = Math.min(down, content.height);
    const x = area.x + (area.turns === TURNS.down ? down - used : 0);
    const y = area.y + (area.turns === TURNS.left ? down - used : 0);
    bitmap.draw(rotate(content.crop(0, 0, across, used), area.turns), x, y);
  }
  return { type: 'dots', x: left, bitmap };
}

function* placePage(
  page: PageBlock & { height: number },
  boxes: MeasuredBlock[],
  left: number,
  room: number,
  flow: Flow,
  scope: Scope,
): Work {
  const { height } = page;
  const isNative = scope.abilities.pageMode && !scope.boxed && height <= scope.profile.pageHeight;
  if (!isNative && !boxes.length) return flow.add({ type: 'feed', dots: height });
  const areas: PlacedArea[] = [];
  for (const [i, area] of page.areas.entries()) areas.push(yield* placeArea(area, boxes[i], room, height, scope));
  const draw = (): Work<Page | Dots> =>
    isNative ? asPage(areas, left, height, scope) : asDots(areas, left, room, height, scope);
  flow.add({ type: 'deferred', height, draw });
  for (const { items } of areas) for (const item of items) if (isAction(item)) flow.add(item);
}

export function* measurePage(page: PageBlock, scope: Scope): Work<MeasuredBlock> {
  const { profile } = scope;
  const height = Math.max(1, toDots(page.height, 0, profile));
  if (height > MAX_PAGE_HEIGHT)
    throw new PrintError(
      'invalid-receipt',
      `A page may be ${MAX_PAGE_HEIGHT} dots tall, and ${page.height} is ${height}.`,
    );
  const inner = { ...scope, boxed: true };
  const boxes: MeasuredBlock[] = [];
  for (const area of page.areas) boxes.push(yield* scope.measure(area.content, inner));
  const rightOf = ({ x = 0, width = 1 }: Area): number => toDots(x, 0, profile) + toDots(width, 0, profile);
  const width = page.areas.reduce((right, area) => Math.max(right, rightOf(area)), 0);
  return {
    least: width,
    min: width,
    max: profile.width,
    place: (left, room, flow) => placePage({ ...page, height }, boxes, left, room, flow, scope),
  };
}
