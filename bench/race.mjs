export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const pause = () => new Promise((resolve) => setTimeout(resolve, 20));

/** A contender whose input is made before the clock starts. */
export const prepared = (make, run) => async (seed) => {
  const input = await make(seed);
  return () => run(input);
};

/** Times are medians, and a ratio is the median of each round's ratio. */
export const summary = (times) => ({
  ms: (name) => median(times[name]),
  ratio: (a, b) => median(times[a].map((time, i) => time / times[b][i])),
});

function bytesOf(output) {
  if (typeof output === 'string') return Uint8Array.from(output, (character) => character.charCodeAt(0));
  return output.bytes ?? output;
}

/**
 * Each contender is a function from a seed to its prepared work. They take turns, and the first rounds only warm up.
 * `check` gets each round's jobs, in the contenders' order.
 */
export async function race(contenders, rounds, check, { warmUps = 5, rest = true } = {}) {
  const names = Object.keys(contenders);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    const outputs = {};
    for (const name of round % 2 ? names : names.toReversed()) {
      const work = await contenders[name](round + warmUps);
      if (rest) await pause();
      const start = performance.now();
      outputs[name] = await work();
      if (round >= 0) times[name].push(performance.now() - start);
    }
    await check?.(names.map((name) => bytesOf(outputs[name])));
  }
  return summary(times);
}
