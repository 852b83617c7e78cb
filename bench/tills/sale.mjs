// What the pages of a first sale share. Each has a logo from the start, and gets its rows at the tap.
import { PROFILE, rows, tableMarkup } from '../content.mjs';

/** Connects to a link that takes anything, and that notes the time of its first write. */
export async function connectSink(Printer) {
  const writes = [];
  const write = async (bytes) => void writes.push({ at: performance.now(), bytes: [...bytes] });
  const link = { twoWay: false, backPressure: true, write, close: async () => {} };
  const transport = { info: { link: 'sink' }, open: async () => link };
  const printer = await Printer.connect(transport, { profile: { extends: PROFILE, speed: 1000 } });
  return async (print) => {
    writes.length = 0;
    await print(printer);
    return { at: writes[0].at, bytes: writes.flatMap(({ bytes }) => bytes) };
  };
}

/** A peer has no way to a printer, so its first byte is ready when it has encoded. */
export const encoded = (bytes) => ({ at: performance.now(), bytes: [...bytes] });

/** Notes the longest gap between the ticks of a timer, which is the longest task plus at most one tick. */
function watchTasks() {
  let [longest, last] = [0, performance.now()];
  const timer = setInterval(() => {
    const now = performance.now();
    [longest, last] = [Math.max(longest, now - last), now];
  }, 4);
  return () => (clearInterval(timer), longest);
}

/** `print` gets the cells of the rows, which are on the page by then. It gives the job and the time of its first byte. */
export function offerSale(print) {
  const longestTask = watchTasks();
  window.tap = async () => {
    const [task, cells] = [longestTask(), rows(20, 1)];
    const start = performance.now();
    document.querySelector('img').insertAdjacentHTML('afterend', tableMarkup(cells));
    const { at, bytes } = await print(cells);
    return { time: at - start, bytes, task };
  };
}
