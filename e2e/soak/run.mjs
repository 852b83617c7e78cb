// Seeded jobs in simulated time, judged from the virtual paper. docs/testing.md describes the options.
import { parseArgs } from 'node:util';
import { preload } from 'thermal-receipt';
import { badDrivers, realDriver } from './drivers.mjs';
import { VERDICTS } from './judge.mjs';
import { links } from './links.mjs';
import { runShift } from './shift.mjs';

const JOBS_PER_SHIFT = 12;
const FINDINGS_SHOWN = 40;

const { values } = parseArgs({
  options: {
    jobs: { type: 'string', default: '10000' },
    seed: { type: 'string', default: '1' },
    shift: { type: 'string' },
    link: { type: 'string', default: '' },
    driver: { type: 'string' },
    'bad-drivers': { type: 'boolean' },
  },
});

function wholeNumber(name) {
  if (/^\d+$/.test(values[name])) return Number(values[name]);
  throw new Error(`--${name} must be a whole number.`);
}

const jobs = wholeNumber('jobs');
const seed = wholeNumber('seed');
if (values.driver && !badDrivers[values.driver]) throw new Error(`--driver must be one of ${Object.keys(badDrivers)}.`);
if (!links.some(({ name }) => name.includes(values.link))) throw new Error(`No link has "${values.link}" in its name.`);

class Tally {
  jobs = 0;
  sideCalls = 0;
  results = {};
  faults = {};
  findings = [];
  #shown;

  /** The first so many findings are printed as they come. */
  constructor(shown) {
    this.#shown = shown;
  }

  count(result, fault) {
    this.jobs++;
    this.results[result] = (this.results[result] ?? 0) + 1;
    this.faults[fault] = (this.faults[fault] ?? 0) + 1;
  }

  find(finding) {
    if (this.findings.push(finding) <= this.#shown) console.log(`${finding.verdict}: ${finding.text}`);
  }
}

/** With `isEnough`, it runs quietly until that is true. */
async function soak(driver, isEnough) {
  const tally = new Tally(isEnough ? 0 : FINDINGS_SHOWN);
  const uninstall = await driver.install?.();
  const shared = { linkName: driver.link ?? values.link, driver, tally };
  if (values.shift) await runShift({ seed, number: wholeNumber('shift'), jobs: JOBS_PER_SHIFT, ...shared });
  else
    for (let number = 0; number * JOBS_PER_SHIFT < jobs && !isEnough?.(tally); number++)
      await runShift({ seed, number, jobs: Math.min(JOBS_PER_SHIFT, jobs - number * JOBS_PER_SHIFT), ...shared });
  uninstall?.();
  return tally;
}

function report({ jobs, sideCalls, results, faults, findings }) {
  const list = (counts) =>
    Object.entries(counts)
      .sort(([, a], [, b]) => b - a)
      .map(([name, count]) => `${name} ${count}`)
      .join(', ');
  if (values.shift) console.log(findings[0]?.story?.join('\n') ?? '');
  else if (findings.length)
    console.log(`For the story of one: node e2e/soak/run.mjs --seed ${seed} --link "${values.link}" --shift N`);
  console.log(`Jobs by fault: ${list(faults)}\nJobs by result: ${list(results)}`);
  const totals = VERDICTS.map((name) => `${findings.filter(({ verdict }) => verdict === name).length} ${name}`);
  console.log(`${jobs} jobs and ${sideCalls} other calls, ${totals.join(', ')}`);
}

/** They get the jobs and faults that the real driver has just passed, unless they name a link or a fault of their own. */
async function catchBadDrivers() {
  for (const [name, driver] of Object.entries(badDrivers)) {
    const proof = ({ findings }) => findings.find(({ verdict }) => driver.caughtAs.includes(verdict));
    const tally = await soak(driver, proof);
    const finding = proof(tally);
    if (finding) console.log(`Caught ${name} within ${tally.jobs} jobs, as ${finding.verdict}: ${finding.text}`);
    else console.log(`The driver ${name} was NOT caught in ${tally.jobs} jobs.`);
    if (!finding) process.exitCode = 1;
  }
}

// Long work pauses by the real clock, and simulated time would race ahead meanwhile, the more so on a busy machine.
performance.now = () => 0;
await preload();
const tally = await soak(badDrivers[values.driver] ?? realDriver);
report(tally);
if (tally.findings.length) process.exitCode = 1;
else if (values['bad-drivers']) await catchBadDrivers();
