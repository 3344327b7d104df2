/** A run of random choices for each seed. `BYLAW_SEEDS` asks for more runs. */
export function seeded(runs) {
  return Array.from({ length: Number(process.env.BYLAW_SEEDS ?? runs) }, (_, index) => {
    let state = (index + 1) * 7919 + 1;
    const below = (limit) => {
      state = (state * 48271) % 2147483647;
      return state % limit;
    };
    const pick = (...choices) => choices[below(choices.length)];
    return {
      seed: index + 1,
      pick,
      maybe: (value) => pick(value, undefined),
      some: (...items) => items.filter(() => below(2)),
    };
  });
}
