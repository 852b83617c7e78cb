// Seeded jobs in simulated time, judged from the virtual paper. Options: --jobs N, --seed N, --no-flow-control.
import { parseArgs } from 'node:util';
import { preload } from 'thermal-receipt';
import { links } from './links.mjs';
import { runShift } from './shift.mjs';

const JOBS_PER_SHIFT = 25;
const options = {
  jobs: { type: 'string', default: '10000' },
  seed: { type: 'string', default: '1' },
  'no-flow-control': { type: 'boolean' },
};
const { values } = parseArgs({ options });

/** A linear congruential generator, with the constants of Numerical Recipes. */
function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

const totals = { jobs: 0, lost: 0, duplicated: 0, misreported: 0 };
const outcomes = {};
let shown = 0;

function tally(outcome, verdicts, story) {
  totals.jobs++;
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  for (const name of Object.keys(verdicts).filter((key) => verdicts[key])) {
    totals[name]++;
    if (shown++ < 20) console.log(`${name}: ${story}`);
  }
}

await preload();
const jobs = Number(values.jobs);
for (let shift = 0; totals.jobs < jobs; shift++)
  await runShift({
    link: links[shift % links.length],
    random: seeded(Number(values.seed) * 100_003 + shift),
    jobs: Math.min(JOBS_PER_SHIFT, jobs - totals.jobs),
    firstId: totals.jobs % 60_000,
    flowControl: !values['no-flow-control'],
    tally,
  });

console.log(
  Object.entries(outcomes)
    .map(([name, count]) => `${name} ${count}`)
    .join(', '),
);
console.log(
  `${totals.jobs} jobs, ${totals.lost} lost, ${totals.duplicated} duplicated, ${totals.misreported} misreported`,
);
process.exit(shown ? 1 : 0);
