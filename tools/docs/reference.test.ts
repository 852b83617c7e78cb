// The generated pages. `npm run docs` rewrites them.
import { profiles } from 'thermal-receipt';
import { expect, test } from 'vitest';
import { commands as escpos } from '../../src/languages/escpos/table.js';
import { commands as star } from '../../src/languages/star/table.js';

const NOTICE = '<!-- Made by `npm run docs`. Do not edit. -->';

const MODEL_EXAMPLE = `\`\`\`ts
import { Printer } from 'thermal-receipt';
import { usb } from 'thermal-receipt/usb';

const printer = await Printer.connect(await usb.request(), { profile: 'epson-tm-t20iii' });
\`\`\``;

const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
const table = (heads, rows) => [row(heads), row(heads.map(() => '---')), ...rows.map(row)].join('\n');
const page = (...parts) => `${[NOTICE, ...parts].join('\n\n')}\n`;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

function languageSection(title, subpath, commands, models) {
  const groups = groupBy(models, (profile) => profile.commands.toSorted().join());
  const letter = (index) => String.fromCharCode(65 + index);
  const rows = Object.entries(commands).map(([name, { feature, title: meaning, fields }]) => {
    const having = groups.flatMap(([model], i) => (model.commands.includes(feature) ? [letter(i)] : []));
    const parameters = fields.map(([field]) => field).join(', ');
    const builder = `${name}(${parameters && `{ ${parameters} }`})`;
    return [
      code(feature),
      code(builder),
      meaning,
      having.length === groups.length ? 'all' : having.join(' ') || 'none',
    ];
  });
  return [
    `## ${title}`,
    `The builders are the methods of ${code(subpath)} in ${code(`thermal-receipt/${subpath}`)}.`,
    table(
      ['Group', 'Models'],
      groups.map((group, i) => [letter(i), group.map(({ id }) => code(id)).join(', ')]),
    ),
    table(['Name in profiles', 'Builder', 'Meaning', 'Groups'], rows),
  ];
}

test('the command reference is current', async () => {
  const speaking = (family) => profiles.filter(({ language }) => language.startsWith(family));
  await expect(
    page(
      '# Commands',
      'Models with the same commands form a group. A command that no group has is still built, listed and emulated, and [a profile of your own](printers.md#your-own-profile) can add it. Builders throw `invalid-argument` for a value out of range.',
      ...languageSection('ESC/POS', 'escpos', escpos, speaking('escpos')),
      ...languageSection('Star', 'star', star, speaking('star')),
    ),
  ).toMatchFileSnapshot('../../docs/commands.md');
});

test('the list of models is current', async () => {
  const sources = [...new Set(profiles.map(({ source }) => source))];
  const rows = profiles.map(({ id, name, language, width, codePages, symbologies, cutter, source }) => [
    code(id),
    name,
    language,
    width,
    Object.keys(codePages).length,
    symbologies.includes('qrcode') ? 'native' : 'drawn',
    cutter,
    sources.indexOf(source) + 1,
  ]);
  await expect(
    page(
      '# Models',
      `Find your printer among these ${profiles.length} built-in profiles, and pass its id as ${code('profile')}. None was tried on hardware.`,
      MODEL_EXAMPLE,
      'If your printer is not listed, use `generic-58` or `generic-80`, or make [your own profile](printers.md#your-own-profile).',
      '**Dots** is the width of a line. **QR** is `native` if the printer makes QR codes itself, and `drawn` if the library sends them as pictures. **Cutter** is `both` if the printer has a partial and a full cut. **Source** is a number in [the list below](#sources).',
      table(['Id', 'Model', 'Language', 'Dots', 'Code pages', 'QR', 'Cutter', 'Source'], rows),
      '## Sources',
      'The facts in each profile come from one of these sources. Where a source says "assumed", check the width on your printer.',
      sources.map((source, i) => `${i + 1}. ${source}`).join('\n'),
    ),
  ).toMatchFileSnapshot('../../docs/models.md');
});
