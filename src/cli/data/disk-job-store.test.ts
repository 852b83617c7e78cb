import { readdirSync, writeFileSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { eventually, scratchFolder } from '../bridge.fixture.js';
import { failureAnswer } from '../http/http-error.js';
import { DiskJobStore, MAX_OPEN_JOBS } from './disk-job-store.js';
import { diskKeyValueStore } from './disk-key-value-store.js';
import { fileNameFor } from './files.js';

vi.mock('node:fs/promises', { spy: true });
const real = await vi.importActual('node:fs/promises');
afterEach(() => void vi.resetAllMocks());

const DAY = 86_400_000;
const record = (id, more) => ({ version: 1, id, state: 'queued', submittedAt: 0, updatedAt: 0, warnings: [], ...more });
const order = (id) => record(id, { mediaType: 'application/octet-stream', content: { bytes: Buffer.from(id) } });
const statesIn = (store) => store.list().map(({ id, state }) => `${id} ${state}`);

async function disk() {
  const data = scratchFolder();
  const folder = join(data, 'printers', fileNameFor('till'));
  const errors = [];
  const open = () => DiskJobStore.open(data, 'Till', ({ message }) => errors.push(message));
  return {
    open,
    errors,
    store: await open(),
    files: (place) => readdirSync(join(folder, place)),
    plant: (place, id, content, suffix = '.json') =>
      writeFileSync(join(folder, place, fileNameFor(id) + suffix), content),
  };
}

/** Lets `count` changes to the disk succeed, and then fails the next one, or every later one as after a crash. */
function failAfter(count, { isCrash }) {
  let calls = 0;
  for (const name of ['open', 'rename', 'rm'])
    fs[name].mockImplementation(async (...args) => {
      if (calls++ === count || (isCrash && calls > count)) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
      return real[name](...args);
    });
  return () => calls > count;
}

test.each([
  ['a crash', true],
  ['a full disk', false],
])('%s at any step loses no accepted job, and leaves no half of one', async (_, isCrash) => {
  for (let step = 0, hasFailed = () => true; hasFailed(); step++) {
    const { store, open, files } = await disk();
    hasFailed = failAfter(step, { isCrash });
    let reached = 'refused';
    try {
      reached = (await store.add(order('a'))).state;
      reached = (await store.move('a', ['queued'], { state: 'printed' })).state;
    } catch (error) {
      expect(failureAnswer(error).status).toBe(507);
    }
    vi.resetAllMocks();
    const reopened = await open();
    const state = (await reopened.get('a'))?.state ?? 'refused';
    // A crash sends no refusal, so the job may be there although `add` did not resolve.
    const allowed = { refused: ['refused', isCrash && 'queued'], queued: ['queued', 'printed'], printed: ['printed'] };
    expect(allowed[reached], `step ${step}`).toContain(state);
    expect(files('open')).toHaveLength(state === 'queued' ? 2 : 0);
    if (state === 'queued') expect(String((await reopened.readDocument('a')).bytes)).toBe('a');
  }
});

test('the order of the jobs outlives restarts, and a reprinted job keeps its place', async () => {
  const { store, open } = await disk();
  await Promise.all(['z', 'y'].map((id) => store.add(order(id))));
  await store.move('z', ['queued'], { state: 'unsure' });
  await (await open()).add(order('x'));
  const last = await open();
  await last.move('z', ['unsure'], { state: 'queued' });
  expect((await last.all('queued')).map(({ id }) => id)).toEqual(['z', 'y', 'x']);
});

test('a damaged or newer record is reported and kept, and the other jobs go on', async () => {
  const { store, open, plant, errors, files } = await disk();
  await store.add(order('good'));
  plant('open', 'damaged', '{"vers');
  plant('open', 'newer', JSON.stringify(record('newer', { version: 2 })));
  plant('open', 'newer', 'content', '.content');
  expect([statesIn(await open()), files('open').length]).toEqual([['good queued'], 5]);
  expect(errors.map((message) => /damaged|newer release/.exec(message)[0]).sort()).toEqual([
    'damaged',
    'newer release',
  ]);
});

test('a full queue refuses a new job, but still answers for a known one', async () => {
  const { open, plant } = await disk();
  for (let i = 0; i < MAX_OPEN_JOBS; i++) plant('open', `${i}`, JSON.stringify(record(`${i}`, { order: i })));
  const store = await open();
  expect(await store.add(order('new')).catch(failureAnswer)).toMatchObject({
    status: 429,
    body: { code: 'limit-exceeded' },
  });
  expect((await store.add(order('7'))).order).toBe(7);
  await store.move('0', ['queued'], { state: 'discarded' });
  expect((await store.add(order('new'))).order).toBe(MAX_OPEN_JOBS);
});

test('finished jobs are not read for a new one, only the latest are in memory, and old ones are deleted', async () => {
  const { open, plant, files } = await disk();
  for (let day = 0; day < 100; day++) {
    const at = Date.now() - (day + 0.5) * DAY;
    const old = record(`${day}`, { state: 'printed', order: -day, submittedAt: at, updatedAt: at });
    plant('finished', old.id, JSON.stringify(old));
  }
  const store = await open();
  vi.clearAllMocks();
  await store.add(order('new'));
  expect(fs.readFile).toHaveBeenCalledTimes(1);
  await store.prune(70);
  await eventually(() => expect(files('finished')).toHaveLength(71));
  await store.close();
  expect([store.list().length, (await store.get('70')).state, await store.get('71')]).toEqual([
    51,
    'printed',
    undefined,
  ]);
});

test('what is learnt of a device outlives the program, and is kept in memory where the disk refuses it', () => {
  const data = scratchFolder();
  diskKeyValueStore(data).setItem('../a', '1');
  expect([diskKeyValueStore(data).getItem('../a'), readdirSync(data)]).toEqual(['1', ['devices']]);
  diskKeyValueStore(data).removeItem('../a');
  expect(diskKeyValueStore(data).getItem('../a')).toBe(null);
  writeFileSync(join(data, 'file'), '');
  const unwritable = diskKeyValueStore(join(data, 'file'));
  unwritable.setItem('a', '2');
  expect(unwritable.getItem('a')).toBe('2');
});
