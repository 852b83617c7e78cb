import { examples } from '../tools/docs/examples.mjs';
import { expect, test } from './support/test.mjs';

for (const { name, code } of examples('html'))
  test(`${name} prints with no warning`, async ({ lab }) => {
    // An example with a style sheet and no receipt element is a template for fromHtml().
    const isTemplate = code.includes('<style') && !code.includes('<thermal-receipt');
    const markups = isTemplate
      ? ['exact', 'text'].map((look) => `<thermal-receipt no-preview look="${look}">${code}</thermal-receipt>`)
      : [code];
    for (const markup of markups)
      for (const profile of ['pos-58', 'star-tsp100']) {
        const paper = await lab.evaluate((given) => window.lab.paperOf(...given), [markup, profile]);
        expect([paper.warnings, paper.problems, paper.ink.dots > 0]).toEqual([[], [], true]);
      }
  });
