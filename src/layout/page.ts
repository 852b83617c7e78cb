import { Bitmap } from '../image/bitmap.js';
import type { Area, PageBlock } from '../receipt/types.js';
import { PrintError } from '../support/errors.js';
import type { Work } from '../support/slices.js';
import { isAction, type PageArea, totalLength } from './items.js';
import { drawForeignLines, paintItems } from './paint.js';
import { type Box, place, type Scope } from './scope.js';

const TURNS = { right: 0, down: 1, left: 2, up: 3 };

/** An area's width and height as its text sees them. */
function innerSize({ width, height, turns }: Omit<PageArea, 'items'>): [number, number] {
  return turns % 2 ? [height, width] : [width, height];
}

function* placeArea(area: Area, box: Box, room: number, pageHeight: number, scope: Scope): Work<PageArea> {
  const { x = 0, y = 0, width = room - x, height = pageHeight - y, direction = 'right' } = area;
  const subject = `The area at x=${x}, y=${y}`;
  if (width < 1 || height < 1 || x + width > room || y + height > pageHeight)
    throw new PrintError('does-not-fit', `${subject} does not fit on a page of ${room}×${pageHeight} dots.`);
  const frame = { x, y, width, height, turns: TURNS[direction] };
  const [across, down] = innerSize(frame);
  const items = yield* place(box, 0, across);
  // The gap below the last line may hang over the edge.
  const last = items.at(-1);
  const needed = totalLength(items) - (last?.type === 'line' ? last.advance - last.height : 0);
  if (needed > down)
    throw new PrintError(
      'does-not-fit',
      `${subject} has room for ${down} dots of lines, and its content needs ${needed}.`,
    );
  yield* drawForeignLines(items, across, scope);
  return { ...frame, items };
}

export function* measurePage(page: PageBlock, scope: Scope): Work<Box> {
  const inner = { ...scope, boxed: true };
  const boxes: Box[] = [];
  for (const area of page.areas) boxes.push(yield* scope.measure(area.content, inner));
  const width = page.areas.reduce((right, area) => Math.max(right, (area.x ?? 0) + (area.width ?? 1)), 0);
  return {
    least: width,
    min: width,
    max: scope.profile.width,
    *place(left, room, flow): Work {
      const areas: PageArea[] = [];
      for (const [i, area] of page.areas.entries())
        areas.push(yield* placeArea(area, boxes[i], room, page.height, inner));
      if (scope.abilities.pageMode && !scope.boxed && page.height <= scope.profile.pageHeight)
        flow.add({ type: 'page', height: page.height, areas: areas.map((area) => ({ ...area, x: left + area.x })) });
      else {
        const bitmap = new Bitmap(room, page.height);
        for (const area of areas) {
          const [across, down] = innerSize(area);
          const content = yield* paintItems(area.items, across, scope);
          bitmap.draw(content.crop(0, 0, across, down).turn(area.turns), area.x, area.y);
        }
        flow.add({ type: 'dots', x: left, bitmap });
      }
      for (const { items } of areas) for (const item of items) if (isAction(item)) flow.add(item);
    },
  };
}
