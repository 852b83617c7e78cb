// The measurements that run in Chromium.
import { encode, preload, Printer } from 'thermal-receipt';
import 'thermal-receipt/elements';
import { SimulatedClock, VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { checkSameDots, checkSameText } from './same-paper.mjs';
import { ours, photo, PROFILE, receiptline, rows, rpe } from './workloads.mjs';

const options = { profile: PROFILE };
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const pause = () => new Promise((resolve) => setTimeout(resolve, 20));

function element(cells) {
  return Object.assign(document.createElement('thermal-receipt'), { innerHTML: ours.markup(cells) });
}

/** Each contender is a function from a seed to its prepared work. They take turns, and the first rounds only warm up. */
async function race(contenders, rounds, check, warmUps = 5) {
  const names = Object.keys(contenders);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    const outputs = [];
    for (const name of round % 2 ? names : names.toReversed()) {
      const work = contenders[name](round + warmUps);
      await pause();
      const start = performance.now();
      outputs.push(await work());
      if (round >= 0) times[name].push(performance.now() - start);
    }
    await check?.(
      outputs.map((output) => output.bytes ?? (typeof output === 'string' ? receiptline.toBytes(output) : output)),
    );
  }
  return { ms: (name) => median(times[name]), ratio: (a, b) => median(times[a].map((time, i) => time / times[b][i])) };
}

const prepared = (make, run) => (seed) => {
  const input = make(seed);
  return () => run(input);
};

const work = {
  json: (count) =>
    prepared(
      (seed) => ours.table(rows(count, seed)),
      (receipt) => encode(receipt, options),
    ),
  dom: (count) =>
    prepared(
      (seed) => element(rows(count, seed)),
      (receipt) => receipt.encode(options),
    ),
  photo: (height) =>
    prepared(
      (seed) => ours.picture(photo(height, seed), 'floyd-steinberg'),
      (receipt) => encode(receipt, options),
    ),
};

async function longestTask(run) {
  const { port1, port2 } = new MessageChannel();
  await pause();
  let [longest, last] = [0, performance.now()];
  const tick = () => (longest = Math.max(longest, -last + (last = performance.now())));
  port1.onmessage = () => (tick(), port2.postMessage(0));
  port2.postMessage(0);
  await run();
  port1.close();
  return tick();
}

const heap = () => (window.gc(), window.gc(), performance.memory.usedJSHeapSize);

/** The encoder looks at the clock between steps, which is the chance to weigh what is alive. */
async function peakMemory(make) {
  const { now } = performance;
  let [calls, every, peak] = [0, Infinity, 0];
  performance.now = () => (++calls % every === 0 && (peak = Math.max(peak, heap())), 0);
  await make(1)();
  [every, calls] = [Math.ceil(calls / 40), 0];
  const run = make(2);
  // A new task, so that nothing on the stack keeps the first run alive.
  await pause();
  const before = heap();
  await run();
  performance.now = now;
  return peak - before;
}

let till;

async function openTill() {
  await preload();
  const clock = new SimulatedClock();
  const device = await VirtualPrinter.create({ profile: PROFILE, clock });
  const printer = await clock.run(Printer.connect(virtualTransport(device), { profile: PROFILE, clock }));
  return { clock, device, printer, signal: new AbortController().signal };
}

window.measure = {
  async table() {
    const peer = prepared(
      (seed) => receiptline.table(rows(1000, seed)),
      (text) => window.receiptline.transform(text, receiptline.settings),
    );
    const fast = await race({ json: work.json(1000), dom: work.dom(1000), peer }, 31, checkSameText);
    const slow = await race(
      { json: work.json(1000), rpe: prepared((seed) => rows(1000, seed), rpe.table) },
      3,
      checkSameText,
      0,
    );
    return {
      json: fast.ms('json'),
      dom: fast.ms('dom'),
      receiptline: fast.ms('peer'),
      rpe: slow.ms('rpe'),
      jsonRatio: fast.ratio('peer', 'json'),
      domRatio: fast.ratio('peer', 'dom'),
    };
  },

  async photo() {
    const peer = prepared(
      (seed) => new ImageData(photo(2000, seed).data, 576),
      (image) => rpe.picture(image, 'floydsteinberg'),
    );
    const result = await race({ ours: work.photo(2000), peer }, 15, (jobs) => checkSameDots(jobs, 2000, 32, 0.05));
    return { ours: result.ms('ours'), rpe: result.ms('peer'), ratio: result.ratio('peer', 'ours') };
  },

  async scale(kind, size) {
    const [small, large] = [work[kind](size), work[kind](size * 10)];
    const result = await race({ small, large }, 31);
    const tasks = [];
    for (let seed = 0; seed < 7; seed++) tasks.push(await longestTask(large(seed)));
    // A single weighing is now and then far off.
    const memories = [];
    for (let round = 0; round < 5; round++) memories.push((await peakMemory(large)) / (await peakMemory(small)));
    return {
      time: result.ratio('large', 'small'),
      memory: median(memories),
      task: median(tasks),
      worstTask: Math.max(...tasks),
    };
  },

  /** Every call prints on the same connection. */
  async jobs(count) {
    const { clock, device, printer, signal } = (till ??= await openTill());
    const printAll = async () => {
      for (let seed = 0; seed < count; seed++) {
        await printer.print(ours.table(rows(3, seed)), { signal });
        device.tearOff();
      }
    };
    await clock.run(printAll());
  },
};
