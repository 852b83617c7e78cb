// A name in public-api.json has been released. Add new names to it, and never take one out.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { profiles } from 'thermal-receipt';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from './docs/compile.mjs';
import { ROOT } from './docs/examples.mjs';

const read = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));

/** Each export, with its own members or, for a union, its words. That covers events, options and error codes. */
function* exportedNames() {
  const subpaths = Object.keys(read('package.json').exports);
  const modules = subpaths.filter((path) => !/json$/.test(path)).map((path) => `thermal-receipt${path.slice(1)}`);
  yield ['package', subpaths];
  const { program } = compile({ 'api.ts': modules.map((name, i) => `import * as m${i} from '${name}';`).join('\n') });
  const checker = program.getTypeChecker();
  const isOurs = ({ name, declarations: [node] = [] }) =>
    !/^(#|__)/.test(name) &&
    node?.getSourceFile().fileName.startsWith(join(ROOT, 'dist').replaceAll('\\', '/')) &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const partsOf = (type) => (type.isUnion() ? type.types : [type]);
  const wordsOf = (type) => partsOf(type).flatMap((part) => (part.isStringLiteral() ? [part.value] : []));
  const membersOf = (type) => [
    ...wordsOf(type),
    ...partsOf(type)
      .flatMap((part) => part.getProperties().filter(isOurs))
      .flatMap((member) => [
        member.name,
        ...wordsOf(checker.getTypeOfSymbol(member)).map((word) => `${member.name}=${word}`),
      ]),
  ];
  for (const { moduleSpecifier } of program.getSourceFile(program.getRootFileNames()[0]).statements) {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier));
    yield [moduleSpecifier.text, exported.map(({ name }) => name)];
    if (moduleSpecifier.text.endsWith('/bundle')) continue;
    for (const alias of exported) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const types = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
      // React's components have the names of the elements' classes.
      const owner = moduleSpecifier.text.endsWith('/react') ? `react ${alias.name}` : alias.name;
      yield [owner, types.flatMap(membersOf)];
    }
  }
}

function* elementNames() {
  const declarations = read('dist/custom-elements.json').modules.flatMap((module) => module.declarations);
  for (const element of declarations.filter(({ tagName }) => tagName))
    for (const kind of ['attributes', 'events', 'cssParts', 'cssProperties'])
      yield [`<${element.tagName}> ${kind}`, (element[kind] ?? []).flatMap(({ name }) => name ?? [])];
}

test('no public name has disappeared, and each new one is listed', () => {
  const found = [...exportedNames(), ...elementNames(), ['profile ids', profiles.map(({ id }) => id)]]
    .filter(([, names]) => names.length)
    .map(([owner, names]) => [owner, [...new Set(names)].sort().join(' ')]);
  expect(Object.fromEntries(found)).toEqual(read('tools/public-api.json'));
});
