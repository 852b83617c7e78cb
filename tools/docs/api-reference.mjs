// Generates the API reference from the doc comments in src/. Its argument is the folder to write to.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Application,
  Comment,
  CommentTag,
  Converter,
  makeRecursiveVisitor,
  OptionDefaults,
  ReflectionKind,
} from 'typedoc';
import { ROOT } from './examples.mjs';

const { name, exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** The title of each source file's page, which is the name that users import. Vue's module exports no name. */
const MODULES = new Map([
  ...Object.entries(exports)
    .filter(([subpath, target]) => typeof target === 'string' && !/json$|vue$/.test(subpath))
    .map(([subpath, target]) => [target.slice('./dist/'.length, -'.js'.length), name + subpath.slice(1)]),
  ['bundle-exports', `${name}/bundle`],
  ['elements/content-elements', `${name}/elements (tags)`],
]);

/** The folder, inside each module, of the types that are not exported. */
const RELATED = 'related types';

/** The tags that describe a custom element. All of one kind become one list, under this heading. */
const ELEMENT_TAGS = {
  '@tag': '@element',
  '@attr': '@attributes',
  '@slot': '@content',
  '@fires': '@events',
  '@csspart': '@CSS parts',
  '@cssprop': '@CSS properties',
};

/** Turns "name - Description" into an item of a Markdown list. */
function itemOf({ tag, content, typeAnnotation }) {
  const text = Comment.combineDisplayParts(content);
  if (tag === '@tag') return `\`<${text}>\``;
  if (tag === '@slot') return text.replace(/^- /, '');
  const type = tag === '@attr' ? ` (${typeAnnotation.slice(1, -1)})` : '';
  return text.replace(/^(\S+)( - )?/, (_, word) => `- \`${word}\`${type}: `);
}

/** TypeDoc would give each attribute, and each `@throws`, a heading of its own. */
function mergeTags(comment) {
  for (const [tag, heading] of Object.entries(ELEMENT_TAGS)) {
    const text = comment.getTags(tag).map(itemOf).join('\n');
    comment.removeTags(tag);
    if (text) comment.blockTags.push(new CommentTag(heading, [{ kind: 'text', text }]));
  }
  const [first, ...others] = comment.getTags('@throws');
  for (const { content } of others) first.content.push({ kind: 'text', text: '\n\n' }, ...content);
  comment.blockTags = comment.blockTags.filter((tag) => !others.includes(tag));
}

/** The plugin also adds the types of private fields. This keeps only the types that a public name leads to. */
function removeUnusedTypes({ project }) {
  const pageOf = (reflection) =>
    reflection.parent.kindOf(ReflectionKind.Module) ? reflection : pageOf(reflection.parent);
  const used = new Set(project.children.flatMap(({ children }) => children).filter(({ name }) => name !== RELATED));
  const typeVisitor = makeRecursiveVisitor({
    reference: ({ reflection }) => reflection && used.add(pageOf(reflection)),
    reflection: ({ declaration }) => visit(declaration),
  });
  function visit(reflection) {
    reflection.type?.visit(typeVisitor);
    reflection.traverse(visit);
  }
  for (const page of used) visit(page);
  for (const related of project.children.flatMap((module) => module.getChildByName([RELATED]) ?? [])) {
    for (const page of related.children.filter((child) => !used.has(child))) project.removeReflection(page);
    if (!related.children?.length) project.removeReflection(related);
  }
}

function tidy({ project }) {
  for (const reflection of project.getReflectionsByKind(ReflectionKind.All)) {
    if (reflection.parent === project)
      reflection.name = MODULES.get(reflection.name) ?? MODULES.get(`${reflection.name}/index`);
    if (reflection.comment) mergeTags(reflection.comment);
    // Only Lit and the browser use an element's constructor, static fields and lifecycle callbacks.
    const isOfElement = reflection.parent?.kindOf(ReflectionKind.Class) && reflection.parent.name.startsWith('Thermal');
    if (isOfElement && (reflection.flags.isStatic || /^constructor$|Callback$/.test(reflection.name)))
      project.removeReflection(reflection);
  }
}

const app = await Application.bootstrapWithPlugins({
  name: `${name} API`,
  tsconfig: join(ROOT, 'tsconfig.json'),
  entryPoints: [...MODULES.keys()].map((module) => join(ROOT, 'src', `${module}.ts`).replaceAll('\\', '/')),
  readme: join(ROOT, 'tools/docs/api-reference.md'),
  favicon: join(ROOT, 'demo/icon.svg'),
  // The plugin adds the types that public names refer to and that are not exported, such as each kind of block.
  plugin: ['typedoc-plugin-missing-exports'],
  internalModule: RELATED,
  blockTags: [...OptionDefaults.blockTags, ...Object.keys(ELEMENT_TAGS)],
  preservedTypeAnnotationTags: ['@attr'],
  jsDocCompatibility: { defaultTag: false },
  excludeExternals: true,
  // The bundle's page would otherwise repeat every other module's names.
  excludeReferences: true,
  excludeInternal: true,
  excludeProtected: true,
  disableSources: true,
  navigation: { includeFolders: false },
  sort: ['kind', 'static-first', 'alphabetical'],
  kindSortOrder: ['Class', 'Function', 'Variable', 'Interface', 'TypeAlias'],
  // `npm run build` checks the types.
  skipErrorChecking: true,
  validation: { notExported: false },
  logLevel: 'Warn',
});
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, tidy);
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, removeUnusedTypes, -1);
const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateDocs(project, process.argv[2]);
}
if (app.logger.hasErrors()) process.exitCode = 1;
