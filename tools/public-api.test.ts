// A name in public-api.json has been released. Add new names to it, and never take one out.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { profiles } from 'thermal-receipt';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from './docs/compile.mjs';
import { ROOT } from './docs/examples.mjs';

const read = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));

const subpaths = Object.keys(read('package.json').exports);
const modules = subpaths.filter((path) => !/json$/.test(path)).map((path) => `thermal-receipt${path.slice(1)}`);
const { program } = compile({ 'api.ts': modules.map((name, i) => `import * as m${i} from '${name}';`).join('\n') });
const checker = program.getTypeChecker();

const isOurs = ({ name, declarations: [node] = [] }) =>
  !/^(#|__)/.test(name) &&
  node?.getSourceFile().fileName.startsWith(join(ROOT, 'dist').replaceAll('\\', '/')) &&
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
const partsOf = (type) => (type.isUnion() ? type.types : [type]);
const wordsOf = (type) => partsOf(type).flatMap((part) => (part.isStringLiteral() ? [part.value] : []));

/** Each module's exports, with their types and their own members. A class has the instance's type and the static one. */
const exportsByModule = program.getSourceFile(program.getRootFileNames()[0]).statements.map(({ moduleSpecifier }) => [
  moduleSpecifier.text,
  checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier)).map((alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const types = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
    const members = types.flatMap(partsOf).flatMap((part) => part.getProperties().filter(isOurs));
    return { name: alias.name, symbol, types, members };
  }),
]);

const elements = read('dist/custom-elements.json')
  .modules.flatMap((module) => module.declarations)
  .filter(({ tagName }) => tagName);
const ELEMENT_PARTS = ['attributes', 'events', 'cssParts', 'cssProperties'];

/** Each export, with its own members or, for a union, its words. That covers events, options and error codes. */
function* exportedNames() {
  yield ['package', subpaths];
  for (const [module, exported] of exportsByModule) {
    yield [module, exported.map(({ name }) => name)];
    if (module.endsWith('/bundle')) continue;
    for (const { name, types, members } of exported) {
      const memberNames = members.flatMap((member) => [
        member.name,
        ...wordsOf(checker.getTypeOfSymbol(member)).map((word) => `${member.name}=${word}`),
      ]);
      // React's components have the names of the elements' classes.
      yield [module.endsWith('/react') ? `react ${name}` : name, [...types.flatMap(wordsOf), ...memberNames]];
    }
  }
}

function* elementNames() {
  for (const element of elements)
    for (const kind of ELEMENT_PARTS)
      yield [`<${element.tagName}> ${kind}`, (element[kind] ?? []).flatMap(({ name }) => name ?? [])];
}

test('no public name has disappeared, and each new one is listed', () => {
  const found = [...exportedNames(), ...elementNames(), ['profile ids', profiles.map(({ id }) => id)]]
    .filter(([, names]) => names.length)
    .map(([owner, names]) => [owner, [...new Set(names)].sort().join(' ')]);
  expect(Object.fromEntries(found)).toEqual(read('tools/public-api.json'));
});

/** Lit documents these members of an element. */
const LIT_MEMBERS = ['styles', 'properties', 'connectedCallback', 'disconnectedCallback'];
/** docs/commands.md lists the members of these tables. */
const COMMAND_TABLES = ['escpos', 'star'];

const isCallable = (symbol) => checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;

/** What a symbol's doc comment lacks. An example must be a code block, because only those are compiled. */
function* gapsOf(name, symbol, needsExample) {
  if (!symbol.getDocumentationComment(checker).length) yield `${name} has no comment`;
  const examples = symbol.getJsDocTags(checker).filter((tag) => tag.name === 'example');
  if (needsExample && !examples.length) yield `${name} has no example`;
  if (examples.some(({ text }) => !/^```(tsx?|html)\n/.test(ts.displayPartsToString(text))))
    yield `${name} has an example that is not a ts, tsx or html code block`;
}

function* commentGaps() {
  for (const { name, symbol, members } of exportsByModule.flatMap(([, exported]) => exported)) {
    const isTable = COMMAND_TABLES.includes(name);
    yield* gapsOf(name, symbol, isTable || isCallable(symbol) || symbol.flags & ts.SymbolFlags.Class);
    for (const member of isTable ? [] : members) {
      // A field with one possible value, such as a block's `type`, needs no words.
      if (LIT_MEMBERS.includes(member.name) || checker.getTypeOfSymbol(member).isLiteral()) continue;
      // The functions of a mere type are mostly callbacks, which users write and do not call.
      yield* gapsOf(`${name}.${member.name}`, member, symbol.flags & ts.SymbolFlags.Value && isCallable(member));
    }
  }
  // Most elements are not exported, so they are found through the manifest.
  const classes = program.getSourceFiles().flatMap(({ statements }) => statements.filter(ts.isClassDeclaration));
  for (const element of elements) {
    const declaration = classes.find(({ name }) => name?.text === element.name);
    yield* gapsOf(`<${element.tagName}>`, checker.getSymbolAtLocation(declaration.name), true);
    for (const { name, description } of ELEMENT_PARTS.flatMap((kind) => element[kind] ?? []))
      if (name && !description) yield `<${element.tagName}> ${name} has no comment`;
  }
}

test('every public name has a doc comment, and every function, class and element has an example', () => {
  expect([...new Set(commentGaps())]).toEqual([]);
});
