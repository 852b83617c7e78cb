import { UnsupportedSvg, type XmlElement } from './xml.js';

type Attributes = XmlElement['attributes'];

export interface Size {
  width: number;
  height: number;
}

export function numbersOf(text = ''): number[] {
  return (text.match(/[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi) ?? []).map(Number);
}

/** `whole` is the length that 100% stands for. Without it, a percentage is refused. */
export function lengthOf(text = '0', whole = NaN): number {
  const length = text.endsWith('%') ? (parseFloat(text) * whole) / 100 : Number(text.replace(/px$/, ''));
  if (Number.isNaN(length)) throw new UnsupportedSvg(`the length "${text}"`);
  return length;
}

function stepOf(name: string, values: number[]): DOMMatrix {
  const [first, second, third] = values;
  const identity = new DOMMatrix();
  if (name === 'matrix') return new DOMMatrix(values);
  if (name === 'translate') return identity.translate(first, second ?? 0);
  if (name === 'scale') return identity.scale(first, second ?? first);
  if (name === 'skewX') return identity.skewX(first);
  if (name === 'skewY') return identity.skewY(first);
  if (name !== 'rotate') throw new UnsupportedSvg(`the transform ${name}()`);
  const [x, y] = [second ?? 0, third ?? 0];
  return identity.translate(x, y).rotate(first).translate(-x, -y);
}

export function transformed(matrix: DOMMatrix, transform = ''): DOMMatrix {
  let result = matrix;
  for (const [, name, values] of transform.matchAll(/(\w+)\s*\(([^)]*)\)/g)) {
    if (/[^-+\d.e,\s]/i.test(values.replace(/px|deg/g, '')))
      throw new UnsupportedSvg(`the transform ${name}(${values})`);
    result = result.multiply(stepOf(name, numbersOf(values)));
  }
  return result;
}

/** Fits an element's `viewBox` into a box at the origin, and returns the size that its content sees. */
export function viewOf(matrix: DOMMatrix, attributes: Attributes, box: Size): { matrix: DOMMatrix; view: Size } {
  const { viewBox, preserveAspectRatio: fit = 'xMidYMid' } = attributes;
  const [x, y, width, height] = numbersOf(viewBox);
  if (!width || !height) return { matrix, view: box };
  if (!/^(none|xMidYMid( meet)?)$/.test(fit)) throw new UnsupportedSvg(`preserveAspectRatio="${fit}"`);
  const scales = [box.width / width, box.height / height];
  const [across, down = across] = fit === 'none' ? scales : [Math.min(...scales)];
  const centred = matrix.translate((box.width - width * across) / 2, (box.height - height * down) / 2);
  return { matrix: centred.scale(across, down).translate(-x, -y), view: { width, height } };
}

/** The outline of a shape, or undefined for any other element. */
export function pathOf(name: string, attributes: Attributes, view: Size): Path2D | undefined {
  const x = (key: string): number => lengthOf(attributes[key], view.width);
  const y = (key: string): number => lengthOf(attributes[key], view.height);
  if (name === 'path') return new Path2D(attributes.d ?? '');
  if (name === 'line') return new Path2D(`M${x('x1')} ${y('y1')} ${x('x2')} ${y('y2')}`);
  if (name === 'polyline' || name === 'polygon')
    return new Path2D(`M${attributes.points ?? ''}${name === 'polygon' ? 'z' : ''}`);
  const path = new Path2D();
  const [rx, ry] = [attributes.r ?? attributes.rx ?? attributes.ry, attributes.r ?? attributes.ry ?? attributes.rx].map(
    (radius) => lengthOf(radius),
  );
  if (name === 'circle' || name === 'ellipse') path.ellipse(x('cx'), y('cy'), rx, ry, 0, 0, 2 * Math.PI);
  else if (name === 'rect') {
    const [width, height] = [x('width'), y('height')];
    path.roundRect(x('x'), y('y'), width, height, { x: Math.min(rx, width / 2), y: Math.min(ry, height / 2) });
  } else return undefined;
  return path;
}
