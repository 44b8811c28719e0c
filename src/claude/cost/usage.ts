import * as z from 'zod/mini';
import { type Cost, type ModelCost, roundUsd } from '../../core/cost.js';

const amount = z.catch(z.number().check(z.nonnegative()), 0);

/** The CLI's figures by model, in a result and in a transcript's `cost-state` line. */
export const modelUsageSchema = z.record(
  z.string(),
  z.object({
    inputTokens: amount,
    outputTokens: amount,
    cacheReadInputTokens: amount,
    cacheCreationInputTokens: amount,
    costUSD: amount,
    costBasis: z.optional(z.string()),
  }),
);

export function toModelCosts(usage: z.output<typeof modelUsageSchema>): ModelCost[] {
  return Object.entries(usage).map(([model, each]) => ({
    model,
    usd: roundUsd(each.costUSD),
    inputTokens: each.inputTokens,
    outputTokens: each.outputTokens,
    cacheReadTokens: each.cacheReadInputTokens,
    cacheWriteTokens: each.cacheCreationInputTokens,
    priceUnknown: each.costBasis === 'unknown',
  }));
}

/** What a running total has gained. One that is below `before` cannot have started from it. */
export function growthOf(total: ModelCost[], before: ModelCost[]): ModelCost[] {
  const find = (models: ModelCost[], name: string): ModelCost | undefined => models.find(({ model }) => model === name);
  if (before.some((earlier) => (find(total, earlier.model)?.usd ?? 0) < earlier.usd)) return total;
  return total.map((now) => {
    const earlier = find(before, now.model);
    if (!earlier) return now;
    return {
      ...now,
      usd: roundUsd(now.usd - earlier.usd),
      inputTokens: now.inputTokens - earlier.inputTokens,
      outputTokens: now.outputTokens - earlier.outputTokens,
      cacheReadTokens: now.cacheReadTokens - earlier.cacheReadTokens,
      cacheWriteTokens: now.cacheWriteTokens - earlier.cacheWriteTokens,
    };
  });
}

function sumUsd(models: ModelCost[]): number {
  return roundUsd(models.reduce((sum, { usd }) => sum + usd, 0));
}

export function toCost(models: ModelCost[], rest: Omit<Cost, 'usd' | 'models'>): Cost {
  return { usd: sumUsd(models), models: models.filter((each) => each.usd > 0 || weigh(each) > 0), ...rest };
}

/**
 * Tokens in units of one input token. Claude models differ in price, but in these ratios only for the cache. A rate is
 * learned with the cache at its dearest and applied with it at its cheapest, so that the result is never too high.
 */
function weigh(tokens: ModelCost, cache = { read: 0.1, write: 2 }): number {
  const cached = cache.read * tokens.cacheReadTokens + cache.write * tokens.cacheWriteTokens;
  return tokens.inputTokens + 5 * tokens.outputTokens + cached;
}
const CHEAPEST_CACHE = { read: 0.05, write: 1.25 };

/**
 * Prices the replies of a call that left no figures by model. Plangate has no price list to go stale: `counted` are
 * the replies that the CLI's last note of `usedUsd` covers, and `later` ones get the rate that the CLI charged for
 * their model, in this call or `before` it. A model with no such rate counts for nothing.
 */
export function priceReplies(facts: {
  counted: ModelCost[];
  usedUsd: number;
  later: ModelCost[];
  before: ModelCost[];
}): ModelCost[] {
  const rates = new Map(
    facts.before.filter((each) => weigh(each) > 0).map((each) => [each.model, each.usd / weigh(each)]),
  );
  const price = (each: ModelCost): ModelCost => ({
    ...each,
    usd: weigh(each, CHEAPEST_CACHE) * (rates.get(each.model) ?? 0),
  });

  const unrated = facts.counted.filter((each) => !rates.has(each.model) && weigh(each) > 0);
  const unratedWeight = unrated.reduce((sum, each) => sum + weigh(each), 0);
  const explained = facts.counted.reduce((sum, each) => sum + weigh(each) * (rates.get(each.model) ?? 0), 0);
  const unexplained = Math.max(0, facts.usedUsd - explained);
  for (const { model } of unrated) rates.set(model, unexplained / unratedWeight);

  const counted = facts.counted.map(price);
  const scale = facts.usedUsd / (sumUsd(counted) || 1);
  return [...counted.map((each) => ({ ...each, usd: each.usd * scale })), ...facts.later.map(price)];
}
