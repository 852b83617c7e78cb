// Works out the widths that a table's columns need from the cells in them.
import type { Cell, Row, RuleBlock } from '../../receipt/types.js';
import type { Paragraph } from '../../text/pieces.js';
import { FONT_A } from '../../text/style.js';
import { longestWord, type Typesetter } from '../../text/typesetter.js';
import type { ColumnConstraint } from './columns.js';
import { isAmount } from '../amounts.js';
import type { MeasuredBlock } from '../scope.js';

export interface MeasuredCell {
  format: Cell;
  content: Paragraph | MeasuredBlock;
  column: number;
  span: number;
}

export type Cells = Exclude<Row, RuleBlock>;

export const PLAIN: Cell = {};

const inCharacters = (dots: number): number => Math.ceil(dots / FONT_A.width);

/** The text of a cell that holds nothing else, inside its padding. */
function paddedText({ content = [] }: Cell): string | undefined {
  const [group] = content;
  if (content.length !== 1 || group.type !== 'group' || group.content.length !== 1) return undefined;
  const [block] = group.content;
  return block.type === 'text' && typeof block.text === 'string' ? block.text : undefined;
}

const wordOf = (content: Paragraph | MeasuredBlock): number =>
  'text' in content ? content.min : (content.word ?? content.min);

/** Widens a column's constraint for one cell. The widths are in dots, and `text` is given if it may be a price. */
function widen(need: ColumnConstraint, least: number, word: number, max: number, text: string | undefined): void {
  need.least = Math.max(need.least, inCharacters(least));
  need.word = Math.max(need.word, inCharacters(word));
  need.min = Math.max(need.min, need.word);
  need.max = Math.max(need.max, inCharacters(max));
  if (inCharacters(max) > need.price && isAmount(text)) need.price = inCharacters(max);
}

function widenForCell(need: ColumnConstraint, { content, format }: MeasuredCell): void {
  need.min = Math.max(need.min, inCharacters(content.min));
  widen(need, content.least, wordOf(content), content.max, 'text' in content ? content.text : paddedText(format));
}

/** If a cell is wider than the columns that it spans, the widest of those columns grows by the difference. */
function widenForSpanningCell(needs: ColumnConstraint[], content: Paragraph | MeasuredBlock): void {
  const widest = needs.reduce((a, b) => (b.max > a.max ? b : a));
  for (const measure of ['least', 'word', 'min', 'max'] as const) {
    const have = needs.reduce((sum, need) => sum + Math.max(1, need[measure]), needs.length - 1);
    widest[measure] += Math.max(0, inCharacters(measure === 'word' ? wordOf(content) : content[measure]) - have);
  }
}

/** Collects the constraints of a table's columns, row by row. */
export class ConstraintCollector {
  readonly columns: ColumnConstraint[];
  readonly spanning: MeasuredCell[] = [];
  isEmpty = true;

  constructor(count: number) {
    this.columns = Array.from({ length: count }, () => ({
      least: 0,
      word: 0,
      min: 0,
      max: 0,
      price: 0,
      fixed: undefined,
    }));
  }

  addCell(cell: MeasuredCell): void {
    this.isEmpty = false;
    if (cell.span === 1) widenForCell(this.columns[cell.column], cell);
    else this.spanning.push(cell);
  }

  /** Adds a row of plain text. It makes no object for a cell, which spares a long table much garbage collection. */
  addPlainRow(row: Cells, typesetter: Typesetter): void {
    for (let column = 0; column < row.length; column++) {
      const cell = row[column];
      const text = typeof cell === 'string' ? cell : (cell.text as string);
      const { advance } = typesetter.styleOf(typeof cell === 'string' ? PLAIN : cell);
      this.isEmpty = false;
      widen(this.columns[column], advance, longestWord(text) * advance, text.length * advance, text);
    }
  }

  finish(): ColumnConstraint[] {
    const { columns } = this;
    for (const { column, span, content } of this.spanning)
      widenForSpanningCell(columns.slice(column, column + span), content);
    return columns;
  }
}
