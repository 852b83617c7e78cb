/** A linear congruential generator, with the constants of Numerical Recipes. It gives numbers from 0 to below 1. */
export function seeded(seed) {
  let state = Math.imul(seed ^ (seed >>> 15), 0x9e3779b1);
  const random = () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
  random.below = (limit) => Math.floor(random() * limit);
  random.pick = (list) => list[random.below(list.length)];
  random.chance = (share) => random() < share;
  return random;
}
