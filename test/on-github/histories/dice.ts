/** Repeatable randomness (xorshift32). */
export class Dice {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) | 1;
    for (let round = 0; round < 4; round++) this.below(1);
  }

  below(bound) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 8) % bound;
  }

  percent(chance) {
    return this.below(100) < chance;
  }

  pick(options) {
    return options[this.below(options.length || 1)];
  }

  /** A key of `weights`. */
  weighted(weights: Record<string, number>) {
    let left = this.below(Object.values(weights).reduce((sum, weight) => sum + weight));
    return Object.keys(weights).find((key) => (left -= weights[key]) < 0);
  }
}
