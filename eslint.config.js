import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports go one way: each folder of src/ may use only the folders listed for it. */
const base = ['support', 'receipt', 'profiles'];
const dots = [...base, 'image', 'text', 'barcode'];
const MAY_IMPORT = {
  support: [],
  receipt: ['support'],
  profiles: ['support', 'receipt'],
  markup: ['support', 'receipt'],
  transports: ['support', 'profiles'],
  image: base,
  text: [...base, 'image'],
  barcode: [...base, 'image'],
  layout: dots,
  engine: dots,
  languages: [...dots, 'layout', 'engine'],
  job: [...dots, 'layout', 'languages'],
  virtual: [...dots, 'engine', 'languages', 'job'],
  printer: [...base, 'image', 'layout', 'languages', 'job', 'transports'],
  html: [...dots, 'markup', 'layout', 'job'],
  pdf: [...dots, 'job'],
  network: [...base, 'image', 'text', 'engine', 'languages', 'job', 'virtual', 'transports', 'printer'],
  bridge: ['support', 'profiles', 'languages', 'transports', 'printer'],
  cli: [...base, 'job', 'transports', 'printer', 'bridge', 'spool', 'pdf'],
  spool: [...base, 'image', 'languages', 'job', 'html', 'transports', 'printer'],
  elements: [...base, 'markup', 'html', 'job', 'transports', 'network', 'bridge', 'printer', 'spool', 'virtual'],
  testing: ['support', 'profiles', 'text', 'languages', 'transports', 'network', 'virtual'],
};

const TESTS = ['**/*.test.ts', '**/*.fixture.ts', 'e2e/**', 'bench/**'];

const layers = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const forbidden = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `${folder}/ may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  // The connection code drives any language over any link, so it may know only their interfaces.
  if (folder === 'printer')
    patterns.push({
      regex: '/(escpos|star)/|transports/(?!transport\\.js)',
      message: 'printer/ knows no particular language or link.',
    });
  return { files: [`src/${folder}/**`], ignores: TESTS, rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default ts.config(
  { ignores: ['**/dist/', 'test-results/'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } }, rules: { 'no-control-regex': 'off' } },
  {
    files: ['{src,demo}/**/*.ts'],
    ignores: TESTS,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts'],
    ignores: [...TESTS, 'src/cli/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "ImportExpression[source.value=/^\\./]:not(CallExpression[callee.name='lazy'] ImportExpression)",
          message: 'Load a part through lazy(), or preload() will not find it and it will fail offline.',
        },
      ],
    },
  },
  ...layers,
);
