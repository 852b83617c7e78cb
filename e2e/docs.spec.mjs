import { examples } from '../tools/docs/examples.mjs';
import { expect, test } from './support/test.mjs';

for (const { name, code } of examples('html'))
  test(`${name} prints with no warning`, async ({ lab }) => {
    for (const profile of ['pos-58', 'star-tsp100']) {
      const paper = await lab.evaluate((given) => window.lab.paperOf(...given), [code, profile]);
      expect([paper.warnings, paper.problems, paper.ink.dots > 0]).toEqual([[], [], true]);
    }
  });
