// The measurements that run in Chromium.
import { encode, preload, Printer } from 'thermal-receipt';
import 'thermal-receipt/elements';
import { SimulatedClock, VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { photo, PROFILE, rows, saleMarkup, tableMarkup } from './content.mjs';
import { median, pause, prepared, race } from './race.mjs';
import { rpe } from './rpe.mjs';
import { checkSameDots, checkSameText } from './same-paper.mjs';
import { ours, receiptline } from './workloads.mjs';

const options = { profile: PROFILE };

const element = (markup, preview = false) =>
  Object.assign(document.createElement('thermal-receipt'), { noPreview: !preview, innerHTML: markup });

const work = {
  json: (count) =>
    prepared(
      (seed) => ours.table(rows(count, seed)),
      (receipt) => encode(receipt, options),
    ),
  dom: (count) =>
    prepared(
      (seed) => element(tableMarkup(rows(count, seed))),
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
  const tick = () => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  port1.onmessage = () => {
    tick();
    port2.postMessage(0);
  };
  port2.postMessage(0);
  await run();
  port1.close();
  tick();
  return longest;
}

function heap() {
  window.gc();
  window.gc();
  return performance.memory.usedJSHeapSize;
}

/** The encoder looks at the clock between steps, which is the chance to weigh what is alive. */
async function peakMemory(make) {
  const { now } = performance;
  let [calls, every, peak] = [0, Infinity, 0];
  performance.now = () => {
    if (++calls % every === 0) peak = Math.max(peak, heap());
    return 0;
  };
  await (
    await make(1)
  )();
  [every, calls] = [Math.ceil(calls / 40), 0];
  const run = await make(2);
  // A new task, so that nothing on the stack keeps the first run alive.
  await pause();
  const before = heap();
  await run();
  performance.now = now;
  return peak - before;
}

/** A JPEG that no one has drawn yet, loaded and on the page. */
async function loadedPhoto(seed) {
  const context = new OffscreenCanvas(576, 400).getContext('2d');
  context.putImageData(new ImageData(photo(400, seed).data, 576), 0, 0);
  const file = await context.canvas.convertToBlob({ type: 'image/jpeg', quality: 0.9 });
  const receipt = element(`<img src="${URL.createObjectURL(file)}">`);
  document.body.replaceChildren(receipt);
  await receipt.querySelector('img').decode();
  return receipt;
}

/** A printer that takes any bytes at once, and a promise of the moment of its next ones. */
async function openSink() {
  let onWrite;
  const link = { twoWay: false, backPressure: true, write: async () => onWrite?.(), close: async () => {} };
  const transport = { info: { link: 'sink' }, open: async () => link };
  const printer = await Printer.connect(transport, { profile: { extends: PROFILE, speed: 1000 } });
  return { printer, nextWrite: () => new Promise((resolve) => (onWrite = resolve)) };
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
      { warmUps: 0 },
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

  async label() {
    const sticker = (seed) =>
      element(`<thermal-text size="2">Order ${seed}</thermal-text><b>Oat latte</b><br>Extra shot
        <thermal-qrcode value="cup-${seed}" size="4"></thermal-qrcode>`);
    const on = (id) =>
      prepared(sticker, (receipt) =>
        receipt.encode({ profile: { extends: id, label: { width: '40mm', height: '30mm' } } }),
      );
    const result = await race({ tspl: on('generic-tspl'), zpl: on('generic-zpl') }, 31);
    return { tspl: result.ms('tspl'), zpl: result.ms('zpl') };
  },

  async photo() {
    const peer = prepared(
      (seed) => new ImageData(photo(2000, seed).data, 576),
      (image) => rpe.picture(image, 'floydsteinberg'),
    );
    const result = await race({ ours: work.photo(2000), peer }, 15, (jobs) => checkSameDots(jobs, 2000, 32, 0.05));
    return { ours: result.ms('ours'), rpe: result.ms('peer'), ratio: result.ratio('peer', 'ours') };
  },

  async img() {
    const result = await race(
      {
        ours: prepared(loadedPhoto, (receipt) => receipt.encode(options)),
        peer: prepared(loadedPhoto, (receipt) => rpe.picture(receipt.querySelector('img'), 'floydsteinberg')),
      },
      31,
      (jobs) => checkSameDots(jobs, 400, 32, 0.05),
    );
    return { ours: result.ms('ours'), rpe: result.ms('peer'), ratio: result.ratio('peer', 'ours') };
  },

  /** The rows change before each print. It comes at once, while the preview is still due, or after the preview is drawn. */
  async preview() {
    const { printer, nextWrite } = await openSink();
    const [plain, shown] = [false, true].map((preview) => Object.assign(element(saleMarkup(0), preview), { printer }));
    const previewed = () => new Promise((resolve) => shown.addEventListener('previewchange', resolve, { once: true }));
    document.body.append(plain, shown);
    let busy = previewed();
    const change = async (receipt, seed) => {
      await busy;
      await pause();
      receipt.querySelector('table').outerHTML = tableMarkup(rows(20, seed));
    };
    const print = (wait) => async (seed) => {
      await change(shown, seed);
      const drawn = previewed();
      await wait(drawn);
      return () => {
        const written = nextWrite();
        busy = Promise.all([shown.print(), drawn]);
        return written;
      };
    };
    const contenders = {
      encode: prepared(
        (seed) => change(plain, seed),
        () => plain.encode(),
      ),
      changed: print(() => undefined),
      settled: print((drawn) => drawn.then(pause)),
    };
    const result = await race(contenders, 21, undefined, { rest: false });
    const ratio = Math.max(result.ratio('changed', 'encode'), result.ratio('settled', 'encode'));
    return { encode: result.ms('encode'), changed: result.ms('changed'), settled: result.ms('settled'), ratio };
  },

  async scale(kind, size) {
    const [small, large] = [work[kind](size), work[kind](size * 10)];
    const result = await race({ small, large }, 31);
    const tasks = [];
    for (let seed = 0; seed < 7; seed++) tasks.push(await longestTask(await large(seed)));
    // A single weighing is now and then far off.
    const memories = [];
    for (let round = 0; round < 5; round++) memories.push((await peakMemory(large)) / (await peakMemory(small)));
    return {
      small: result.ms('small'),
      large: result.ms('large'),
      time: result.ratio('large', 'small'),
      memory: median(memories),
      task: median(tasks),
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
