import * as fields from '../../receipt/fields.js';
import type { Block, Cell, Length, Row, TableBlock } from '../../receipt/types.js';
import { integer } from '../../support/checks.js';
import { asFlag, asLength, asNumber, attribute, compact, parseLength } from '../attributes.js';
import { isFramed, ruleOf } from '../css/borders.js';
import { cellOf } from './cell.js';
import { alignAttribute } from '../context.js';
import { plainCells } from './plain-rows.js';
import type { StyledElement, Reader } from '../reader.js';
import { cellContent, isSpacer } from './cell-padding.js';

/** This is HTML's own limit. A cell with this span reaches the end of any row. */
const MAX_COLSPAN = 1000;
const spanCount = asNumber(integer(0, 65_534));

const isCell = ({ tag, css }: StyledElement): boolean => tag === 'td' || tag === 'th' || css.display === 'table-cell';
const isRow = ({ tag, css }: StyledElement): boolean => tag === 'tr' || css.display === 'table-row';

const hasText = (cell: string | Cell): boolean => (typeof cell === 'string' ? cell : cell.text) !== '';

export function widthOf({ element, attributeNames, css }: StyledElement): Length | undefined {
  return (
    (css.width ? parseLength(css.width) : undefined) ??
    (attributeNames.includes('width') ? attribute(element, 'width', asLength) : undefined)
  );
}

function valignOf({ element, css }: StyledElement): Cell['valign'] {
  const word = css['vertical-align'] ?? element.getAttribute('valign')?.trim().toLowerCase();
  return word === 'middle' || word === 'bottom' ? word : undefined;
}

class TableReader {
  readonly #reader: Reader;
  readonly #sections: Record<'thead' | 'tbody' | 'tfoot', Row[]> = { thead: [], tbody: [], tfoot: [] };
  readonly #widths: (Length | undefined)[] = [];
  readonly #captions: Block[] = [];
  /** For each column, how many more rows a cell with `rowspan` covers. */
  #covered: number[] = [];
  #columns = 0;
  #border = false;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  read(table: StyledElement): Block[] {
    const { element, css, context } = table;
    this.#readRows(table, this.#sections.tbody);
    const { thead, tbody, tfoot } = this.#sections;
    const centered = css['margin-left'] === 'auto' && (css['margin-right'] === 'auto' ? 'center' : 'right');
    const block: TableBlock = compact({
      type: 'table',
      // Borders that touch are one rule.
      rows: thead.concat(tbody, tfoot).filter((row, i, rows) => Array.isArray(row) || !i || Array.isArray(rows[i - 1])),
      widths: this.#widths.some(Boolean) ? Array.from(this.#widths, (width) => width || 'auto') : undefined,
      width: widthOf(table) || undefined,
      align: alignAttribute(element) ?? (centered || undefined),
      border: this.#border || attribute(element, 'border', asFlag) || isFramed(css) || undefined,
      dir: context.dir === 'rtl' ? 'rtl' : undefined,
    });
    return [...this.#captions, block];
  }

  #readRows(parent: StyledElement, rows: Row[]): void {
    const isPart = (child: StyledElement): boolean =>
      isRow(child) || ['thead', 'tbody', 'tfoot', 'caption', 'colgroup', 'col'].includes(child.tag);
    this.#reader.eachPart(parent, isPart, (part) => {
      if (Array.isArray(part)) return void rows.push([{ ...cellOf(part), colspan: MAX_COLSPAN }]);
      const { element, tag, css, context } = part;
      const [above, below] = [ruleOf(css, 'top'), ruleOf(css, 'bottom')];
      const into = tag === 'thead' || tag === 'tfoot' ? this.#sections[tag] : rows;
      const hasRules = !tag.startsWith('col');
      this.#addPageBreak(part, 'before', into);
      if (above && hasRules) into.push(above);
      if (isRow(part)) this.#readRow(part, into);
      else if (tag === 'caption')
        this.#captions.push(
          ...this.#reader.blocks(this.#reader.children(element), { ...context, align: context.align ?? 'center' }),
        );
      else if (tag === 'col' || (tag === 'colgroup' && !element.firstElementChild))
        for (let left = attribute(element, 'span', asNumber(fields.cell.colspan)) ?? 1; left > 0; left--)
          this.#widths[this.#columns++] = widthOf(part);
      else {
        this.#covered = [];
        this.#readRows(part, into);
      }
      if (below && hasRules) into.push(below);
      this.#addPageBreak(part, 'after', into);
    });
  }

  #addPageBreak(part: StyledElement, side: 'before' | 'after', rows: Row[]): void {
    const cut = this.#reader.pageBreak(part, side);
    if (cut) rows.push([{ content: [cut], colspan: MAX_COLSPAN }]);
  }

  #readRow(row: StyledElement, rows: Row[]): void {
    const plain = this.#covered.length ? undefined : plainCells(row, this.#reader);
    if (plain?.some(hasText)) rows.push(plain);
    if (plain) return;
    const cells: (string | Cell)[] = [];
    const covered = this.#covered;
    let column = 0;
    let below: Row | undefined;
    let isEmpty = true;
    this.#reader.eachPart(row, isCell, (part) => {
      for (; column < covered.length && covered[column] > 0; column++) cells.push('');
      const blocks = Array.isArray(part)
        ? part
        : cellContent(this.#reader.blocks(this.#reader.children(part.element), part.context), part, row, !column);
      const cell = cellOf(blocks);
      isEmpty &&= !blocks.length;
      if (
        !Array.isArray(part) &&
        (part.attributeNames.length > Number(part.attributeNames[0] === 'align') || row.attributeNames.length)
      ) {
        this.#readCellAttributes(part, row, cell, column);
        const above = ruleOf(part.css, 'top');
        if (above) rows.push(above);
        below ??= ruleOf(part.css, 'bottom');
        isEmpty &&= !cell.leader && !isSpacer(part);
      }
      cells.push(cell);
      column += cell.colspan ?? 1;
    });
    for (let i = 0; i < covered.length; i++) covered[i]--;
    if (!isEmpty) rows.push(cells);
    if (below) rows.push(below);
  }

  #readCellAttributes(part: StyledElement, row: StyledElement, cell: Cell, column: number): void {
    const { element, css } = part;
    const colspan = Math.min(MAX_COLSPAN, attribute(element, 'colspan', spanCount) || 1);
    const rowspan = attribute(element, 'rowspan', spanCount);
    const leader = attribute(element, 'leader', (text) =>
      fields.cell.leader(text.trim().replace(/^(dots?|true)?$/i, '.')),
    );
    Object.assign(
      cell,
      compact({ colspan: colspan > 1 ? colspan : undefined, leader, valign: valignOf(part) ?? valignOf(row) }),
    );
    if (rowspan !== undefined) for (let i = 0; i < colspan; i++) this.#covered[column + i] = rowspan || Infinity;
    if (colspan === 1) this.#widths[column] ??= widthOf(part);
    this.#border ||= isFramed(css);
  }
}

export function readTable(table: StyledElement, reader: Reader): Block[] {
  // Alignment from outside does not reach into cells, or <center> would centre every one of them.
  const context = table.css['text-align'] ? table.context : { ...table.context, align: undefined };
  return new TableReader(reader).read({ ...table, context });
}
