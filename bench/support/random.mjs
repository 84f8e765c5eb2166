const MODULUS = 2 ** 31 - 1;
const MULTIPLIER = 48271;

/** Park and Miller's generator, so that every machine times the same inputs. */
export function seeded(seed) {
  let state = seed;
  const fraction = () => {
    state = (state * MULTIPLIER) % MODULUS;
    return state / MODULUS;
  };
  // The first value of a small seed is small too.
  fraction();
  return { fraction, below: (bound) => Math.floor(fraction() * bound) };
}
