import * as z from 'zod/mini';

const modelCostSchema = z.object({
  model: z.string(),
  usd: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  cacheReadTokens: z.number(),
  cacheWriteTokens: z.number(),
  /** The CLI had no price for this model and guessed one. */
  priceUnknown: z.boolean(),
});

/** What some calls to the CLI cost: those calls alone, never the running total of their session. */
export const costSchema = z.object({
  usd: z.number(),
  turns: z.number(),
  durationMs: z.number(),
  models: z.array(modelCostSchema),
  /** A call ended without a result, or was stopped after it had started subagents, so replies may be missing. */
  lowerBound: z.boolean(),
});

export type ModelCost = z.infer<typeof modelCostSchema>;
export type Cost = z.infer<typeof costSchema>;

export const NO_COST: Cost = { usd: 0, turns: 0, durationMs: 0, models: [], lowerBound: false };

/** Rounds away floating-point dust, far below the smallest amount that an API bills. */
export function roundUsd(usd: number): number {
  return Math.round(usd * 1e8) / 1e8;
}

function addModelCosts(a: ModelCost, b: ModelCost): ModelCost {
  return {
    model: a.model,
    usd: roundUsd(a.usd + b.usd),
    inputTokens: a.inputTokens + b.inputTokens,
    outputTokens: a.outputTokens + b.outputTokens,
    cacheReadTokens: a.cacheReadTokens + b.cacheReadTokens,
    cacheWriteTokens: a.cacheWriteTokens + b.cacheWriteTokens,
    priceUnknown: a.priceUnknown || b.priceUnknown,
  };
}

export function addCosts(a: Cost, b: Cost): Cost {
  const models = new Map<string, ModelCost>();
  for (const each of [...a.models, ...b.models]) {
    const earlier = models.get(each.model);
    models.set(each.model, earlier ? addModelCosts(earlier, each) : each);
  }
  return {
    usd: roundUsd(a.usd + b.usd),
    turns: a.turns + b.turns,
    durationMs: a.durationMs + b.durationMs,
    models: [...models.values()],
    lowerBound: a.lowerBound || b.lowerBound,
  };
}
