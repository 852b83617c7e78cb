import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encode } from 'thermal-receipt';
import { expect, test } from 'vitest';
import { compileScript, parse } from 'vue/compiler-sfc';
import { compile } from './compile.mjs';
import { commentExamples, examples, pages, ROOT } from './examples.mjs';

/** What the examples take as given. */
const GIVEN = `declare global {
  const printer: import('thermal-receipt').Printer;
  const receipt: import('thermal-receipt').Receipt;
  const spool: import('thermal-receipt/spool').Spool;
  const virtual: import('thermal-receipt/testing').VirtualPrinter;
  const clock: import('thermal-receipt/testing').SimulatedClock;
}`;

/** Angular and Svelte are too large to install for one example each, so only our side of those is checked. */
const SVELTE = `declare global {
  function $state<T>(value: T): T;
}
export {};`;

const ANGULAR = `declare module '@angular/core' {
  export const CUSTOM_ELEMENTS_SCHEMA: object;
  export function Component(settings: object): (target: unknown, context: ClassDecoratorContext) => void;
  export function signal<T>(value: T): { (): T; update(change: (value: T) => T): void };
}`;

/** The frameworks' types must also refuse what is wrong. */
const MISTAKES = `
import type { GlobalComponents } from 'vue';
type Props = InstanceType<GlobalComponents['thermal-barcode']>['$props'];
const right: Props = { type: 'ean13', value: '1' };
// @ts-expect-error
const wrong: Props = { type: 'ean99', value: '1' };
// @ts-expect-error
const missing = <thermal-qrcode />;`;

const componentOf = (code) =>
  parse(code, { templateParseOptions: { isCustomElement: (tag) => tag.startsWith('thermal-') } }).descriptor;

test('the TypeScript examples of the manual and of the doc comments compile against the built package', () => {
  const inComments = commentExamples();
  expect(inComments.length).toBeGreaterThan(50);
  const sources = [...examples('ts', 'tsx', 'vue', 'svelte'), ...inComments].map(({ name, language, code }) => [
    `${name}.tsx`,
    ['vue', 'svelte'].includes(language) ? /<script.*>([^]*)<\/script>/.exec(code)[1] : code,
  ]);
  expect(sources.length - inComments.length).toBeGreaterThan(10);
  expect(
    compile({
      ...Object.fromEntries(sources),
      'given.ts': GIVEN,
      'svelte.ts': SVELTE,
      'angular.d.ts': ANGULAR,
      'mistakes.tsx': MISTAKES,
    }).errors,
  ).toEqual([]);
});

test.each(examples('vue'))('the template of $name compiles', ({ code }) => {
  expect(compileScript(componentOf(code), { id: 'x', inlineTemplate: true }).content).toContain('"thermal-receipt"');
});

test.each(examples('ts').filter(({ run }) => run))('$name runs', ({ code }) => {
  const args = ['--input-type=module', '-e', `${code}\nconsole.log('end')`];
  expect(execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' })).toBe('end\n');
});

test.each(examples('json'))('$name is JSON, and a receipt or profile in it is accepted', async ({ code }) => {
  const value = JSON.parse(code);
  const receipt = value.content ? value : { version: 1, content: [{ type: 'text', text: 'a' }] };
  expect((await encode(receipt, { profile: value.extends ? value : 'generic-58' })).warnings).toEqual([]);
});

test('the documented CSP is the one that the kiosk tests run under', () => {
  const { code } = examples('text').find((example) => example.code.includes('script-src'));
  expect(readFileSync(join(ROOT, 'e2e/pages/kiosk.html'), 'utf8')).toContain(`content="${code.trim()}"`);
});

test.each(pages)('the links of $path lead somewhere', ({ path, text }) => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...text.matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)].filter(([, target, anchor]) => {
    const file = join(ROOT, target ? join(dirname(path), target) : path);
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
