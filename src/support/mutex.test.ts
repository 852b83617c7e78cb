import { expect, test } from 'vitest';
import { Mutex } from './mutex.js';
import { nextTask } from './slices.js';

test('tasks that are given at the same moment run one at a time, also after one has failed', async () => {
  const mutex = new Mutex();
  const log = [];
  const task = (name) => async () => {
    log.push(`start ${name}`);
    await nextTask();
    log.push(`end ${name}`);
    if (name === 'b') throw new Error('b failed');
    return name;
  };
  const results = ['a', 'b', 'c'].map((name) => mutex.run(task(name)).catch(({ message }) => message));
  expect(log).toEqual([]);
  expect(await Promise.all(results)).toEqual(['a', 'b failed', 'c']);
  expect(log).toEqual(['start a', 'end a', 'start b', 'end b', 'start c', 'end c']);
});

test('it is locked from the call until the last task has ended', async () => {
  const mutex = new Mutex();
  const failing = mutex.run(() => JSON.parse('{'));
  expect(mutex.isLocked).toBe(true);
  expect(await failing.catch(() => mutex.isLocked)).toBe(false);
});

test('idle() waits for earlier tasks only, and ignores their failures', async () => {
  const mutex = new Mutex();
  let hasEnded = false;
  mutex.run(() => nextTask().then(() => Promise.reject((hasEnded = true)))).catch(() => {});
  const idle = mutex.idle();
  mutex.run(() => new Promise(() => {}));
  await idle;
  expect([hasEnded, mutex.isLocked]).toEqual([true, true]);
});
