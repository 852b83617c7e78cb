// Holds what the driver said of each attempt against the paper.
import { excusesFailure, excusesLoss } from './faults.mjs';
import { countOf, isRow, linesOf, marksOf, matchLength } from './paper.mjs';
import { judgeSideCalls } from './side-calls.mjs';

export const VERDICTS = ['lost', 'duplicated', 'misreported', 'garbled', 'failed needlessly'];

/** Fewer rows than these can be alike by chance, as in the remains of a line that was cut off. */
const TRACE_ROWS = 6;

function findWhole(marks, { marks: expected }, from) {
  for (let start = from; start + expected.length <= marks.length; start++)
    if (marks[start].what === expected[0].what && matchLength(marks, start, expected) === expected.length) return start;
  return -1;
}

/** What is between two whole tickets. It must be blank, unless something was cut off there. */
function judgeGap(gap, cutOff, next, found) {
  if (!gap.length) return;
  if (!cutOff.length) return found(next, 'garbled', `${gap.length} stray rows or cuts at dot ${gap[0].y}`);
  // An abort falls between two commands, so what it leaves is the ticket's beginning, and perhaps a cut.
  const [attempt] = cutOff;
  const rows = gap.filter(isRow);
  if (attempt.wasAborted && rows.length && matchLength(rows, 0, attempt.ticket.marks.filter(isRow)) < rows.length)
    found(attempt, 'garbled', 'what the abort left is not the beginning of the ticket');
}

/** Each till's jobs keep their order. Between tills, only the paper shows which came first. */
function inPrintingOrder(attempts, marks) {
  const placeOf = ({ ticket, outcome }) => (outcome ? findWhole(marks, ticket, 0) : -1);
  const queues = [...new Set(attempts.map(({ till }) => till))].map((one) =>
    attempts.filter(({ till }) => till === one),
  );
  if (queues.length < 2) return attempts;
  return attempts.map(() => {
    const waiting = queues.filter(({ length }) => length);
    return waiting.sort((a, b) => placeOf(a[0]) - placeOf(b[0]))[0].shift();
  });
}

/** A job that the bridge had got prints whole or not at all. Its rows are taken off, so that any remains stand out. */
function withoutWholeJobs(marks, attempts) {
  return attempts.reduce((left, { ticket }) => {
    const start = findWhole(left, ticket, 0);
    return start < 0 ? left : left.toSpliced(start, ticket.marks.length);
  }, marks);
}

/** The tickets that were reported as printed must be there dot for dot, with their cuts, in order. */
function judgeSequence({ attempts, calls, fault, setting }, marks, found) {
  let cursor = 0;
  let cutOff = [];
  const sent = attempts.filter(({ error }) => error?.delivery !== 'none');
  const mustBeWhole = setting.link.isBridge && fault?.kind.sparesPrinter;
  const isDrawerCutOff = calls.some(({ name, error }) => name === 'openDrawer' && error?.delivery === 'partial');
  const judgeGapBefore = (end, next) => {
    const gap = marks.slice(cursor, end);
    // Padding completes a drawer command that was cut off, which gives a pulse of no length on the first drawer.
    if (isDrawerCutOff && gap.length === 1 && String(gap[0].what).startsWith('drawer')) return;
    judgeGap(mustBeWhole ? withoutWholeJobs(gap, cutOff) : gap, mustBeWhole ? [] : cutOff, next, found);
  };
  for (const attempt of inPrintingOrder(sent, marks)) {
    const { ticket, outcome, paperAtEnd } = attempt;
    const start = outcome ? findWhole(marks, ticket, cursor) : -1;
    if (start < 0) {
      if (outcome && !excusesLoss(fault, attempt, setting)) {
        if (findWhole(marks, ticket, 0) >= 0) found(attempt, 'garbled', 'it is out of order');
        else found(attempt, 'lost', 'it is not on the paper as it should be');
      }
      cutOff.push(attempt);
      continue;
    }
    judgeGapBefore(start, attempt);
    cursor = start + ticket.marks.length;
    cutOff = cutOff.filter(({ till }) => till !== attempt.till);
    // Its rows may all be there although its last command, such as a feed, was cut off and leaves remains.
    if (excusesLoss(fault, attempt, setting)) cutOff.push(attempt);
    const upToHere = marks.slice(0, cursor);
    const isEarly =
      paperAtEnd.length <= upToHere.findLast(isRow).y || paperAtEnd.events < cursor - upToHere.filter(isRow).length;
    if (outcome === 'confirmed' && isEarly) found(attempt, 'misreported', 'it was confirmed before it was printed');
  }
  judgeGapBefore(marks.length, attempts.at(-1));
}

/** No ticket may have more of its rows on paper than its reports allow, even in part. */
function judgeCopies({ attempts }, marks, found) {
  const onPaper = countOf(marks);
  const tickets = new Map(attempts.map(({ ticket }) => [ticket, countOf(ticket.marks.filter(isRow))]));
  for (const [ticket, counts] of tickets) {
    const own = attempts.filter((attempt) => attempt.ticket === ticket);
    const allowed = own.filter(({ error }) => error?.delivery !== 'none').length;
    const isShared = (row) => [...tickets.values()].some((others) => others !== counts && others.has(row));
    const excess = [...counts].filter(([row, count]) => onPaper.get(row) > count * allowed && !isShared(row));
    if (excess.length < TRACE_ROWS) continue;
    if (own[0].error?.delivery === 'none')
      found(own[0], 'misreported', 'it left traces, although nothing was said to be sent');
    else found(own[0], 'duplicated', `${excess.length} of its rows are there too often`);
  }
}

/** Even the remains of a job have no characters but the job's own. */
function judgeCharacters({ attempts, fault, setting }, paper, found) {
  const cutOff = attempts.find(({ error }) => error?.delivery === 'partial');
  if (cutOff && fault?.kind.garbles?.(setting)) return;
  const known = attempts.flatMap(({ ticket }) => ticket.lines);
  const stray = linesOf(paper).find((line) => !known.some((whole) => whole.startsWith(line)));
  if (stray) found(cutOff ?? attempts[0], 'garbled', `stray characters ${JSON.stringify(stray.slice(0, 60))}`);
}

function judgeReport({ fault, setting }, attempt, found) {
  const { outcome, error, warnings = [] } = attempt;
  if (!outcome && !error) return found(attempt, 'lost', 'it never ended');
  if (error && !excusesFailure(fault, attempt, setting)) found(attempt, 'failed needlessly', error.message);
  const mayBeUnproven = outcome === 'sent' && setting.unit.label && fault;
  if (outcome && outcome !== (setting.confirms ? 'confirmed' : 'sent') && !mayBeUnproven)
    found(attempt, 'misreported', `this printer ${setting.confirms ? 'confirms' : 'cannot confirm'} a job`);
  const isWarned = warnings.some(({ code }) => code === 'no-answer');
  if (outcome && !setting.link.oneWay && isWarned !== setting.mute)
    found(attempt, 'misreported', `it has ${isWarned ? 'a' : 'no'} warning that the printer does not answer`);
}

/** Returns the findings of one round on one printer: `{ attempt, verdict, reason }`. */
export function judge(round, paper) {
  const findings = [];
  const found = (attempt, verdict, reason) => void findings.push({ attempt, verdict, reason });
  const marks = marksOf(paper);
  for (const attempt of round.attempts) judgeReport(round, attempt, found);
  judgeSequence(round, marks, found);
  judgeCopies(round, marks, found);
  judgeCharacters(round, paper, found);
  judgeSideCalls(round, paper, found);
  return findings;
}
