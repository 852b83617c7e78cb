import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export { inkOf, scan } from '../../src/testing/paper.fixture.ts';

const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export async function axeViolations(page, selector = 'html') {
  await page.evaluate(axe);
  const { violations } = await page.evaluate((within) => window.axe.run(within), selector);
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** The pixels of a canvas that is on the screen. */
export async function pixelsOf(canvas) {
  const { width, height, light } = await canvas.evaluate((element) => ({
    width: element.width,
    height: element.height,
    light: element
      .getContext('2d')
      .getImageData(0, 0, element.width, element.height)
      .data.filter((_, i) => i % 4 === 1),
  }));
  return {
    width,
    height,
    data: Uint8ClampedArray.from({ length: light.length * 4 }, (_, i) => (i % 4 === 3 ? 255 : light[i >> 2])),
  };
}
