import { addCosts, type Cost, type ModelCost, NO_COST } from '../../core/cost.js';
import { type AuditEvent, type EventOf, eventsOf } from '../../core/events.js';
import type { Ledger } from '../../gate/ledger/ledger.js';
import { blocks, code, sentences } from '../../text/escape.js';
import {
  bullets,
  type CommentContext,
  counted,
  duration,
  fitItems,
  fitText,
  folded,
  integer,
  table,
  usd,
} from './format.js';

const BAR_CELLS = 10;
const MOST_PHASES = 8;
const MODEL_LIST_CHARS = 1_000;
const CAVEAT_CHARS = 1_500;
const TOTAL_NAMES = { 'pull request': 'Whole PR', issue: 'Whole issue', 'plan file': 'In all' };

export const PHASE_NAMES = { plan: 'Planning', execute: 'Execution', ask: 'Question' };

export type Spend = Pick<Ledger, 'spentUsd' | 'spentIsLowerBound'> & { budgetUsd: number };
type Amount = Pick<Cost, 'usd' | 'lowerBound'>;
type Subject = CommentContext['subject'];

interface BudgetUse {
  name: string;
  cost: Amount;
  budgetUsd: number;
}

export function amount(cost: Amount): string {
  return cost.lowerBound ? `at least ${usd(cost.usd)}` : usd(cost.usd);
}

function shareOf(spentUsd: number, budgetUsd: number): number {
  return budgetUsd > 0 ? spentUsd / budgetUsd : 1;
}

export function percentOf(spentUsd: number, budgetUsd: number): string {
  const share = shareOf(spentUsd, budgetUsd);
  return `${share > 0 && share < 0.01 ? '<1' : integer(share * 100)}%`;
}

function budgetRow({ name, cost, budgetUsd }: BudgetUse): string[] {
  const filled = Math.round(Math.min(1, shareOf(cost.usd, budgetUsd)) * BAR_CELLS);
  const bar = '█'.repeat(filled) + '░'.repeat(BAR_CELLS - filled);
  return [name, amount(cost), `\`${bar}\` ${percentOf(cost.usd, budgetUsd)} of ${usd(budgetUsd)}`];
}

/** The latest phases. One that ran more than once, as after `continue`, is numbered. */
function namedPhases(events: readonly AuditEvent[]): (EventOf<'cost'> & { name: string })[] {
  const all = eventsOf('cost', events);
  return all.slice(-MOST_PHASES).map((event) => {
    const alike = all.filter(({ phase }) => phase === event.phase);
    const name = PHASE_NAMES[event.phase];
    return { ...event, name: alike.length > 1 ? `${name} ${alike.indexOf(event) + 1}` : name };
  });
}

/** One row for each command's phase, and one for the pull request or issue. */
export function budgetTable(events: readonly AuditEvent[], spend: Spend, subject: Subject): string {
  const cost = { usd: spend.spentUsd, lowerBound: spend.spentIsLowerBound };
  const uses = [...namedPhases(events), { name: TOTAL_NAMES[subject], cost, budgetUsd: spend.budgetUsd }];
  return table('lrl', ['Cost', 'Estimate', 'Budget used'], uses.map(budgetRow));
}

export function totalCost(events: readonly AuditEvent[]): Cost {
  return eventsOf('cost', events).reduce((sum, { cost }) => addCosts(sum, cost), NO_COST);
}

function modelName(model: string): string {
  return fitText(model, 100, code);
}

/** What a reader must know to trust the figures. */
function costCaveats(events: readonly AuditEvent[]): string[] {
  const total = totalCost(events);
  const overshoots = eventsOf('cost', events)
    .filter(({ cost, budgetUsd }) => cost.usd > budgetUsd)
    .slice(-2)
    .map(
      ({ phase, cost, budgetUsd }) =>
        `${PHASE_NAMES[phase]} went ${usd(cost.usd - budgetUsd)} over its budget: ` +
        'the cap is checked between turns, so the last reply can overshoot it.',
    );
  const unpriced = total.models
    .filter(({ priceUnknown }) => priceUnknown)
    .map(({ model }) => `The price of ${modelName(model)} is unknown to Claude Code, so its cost is a guess.`);
  const incomplete = 'A call was cut short before all of its cost was reported, so the figure is a lower bound.';
  return [...overshoots, ...(total.lowerBound ? [incomplete] : []), ...unpriced];
}

function modelUsage(used: ModelCost): string {
  const tokens = `${integer(used.inputTokens)} in, ${integer(used.outputTokens)} out`;
  const cache = `${integer(used.cacheReadTokens)} read, ${integer(used.cacheWriteTokens)} written`;
  return `${modelName(used.model)} ${usd(used.usd)} · tokens: ${tokens} · cache: ${cache}`;
}

/** The whole account. Usage is in lists, because a table of this many figures scrolls sideways on a phone. */
export function costDetails(events: readonly AuditEvent[], spend: Spend, subject: Subject): string {
  const phases = namedPhases(events).map(({ name, cost }) =>
    blocks(
      `**${name}:** ${amount(cost)}, ${counted(cost.turns, 'turn')}, ${duration(cost.durationMs)}`,
      bullets(cost.models, MODEL_LIST_CHARS, modelUsage),
    ),
  );
  return blocks(
    budgetTable(events, spend, subject),
    ...phases,
    ...fitItems(costCaveats(events), CAVEAT_CHARS, String),
    "Costs are Claude Code's estimates, not a bill.",
  );
}

/** Nothing if `events` have no cost, as `costLine` then says all. */
export function foldedCost(events: readonly AuditEvent[], spend: Spend, subject: Subject): string | undefined {
  if (eventsOf('cost', events).length === 0) return undefined;
  return folded('Cost by phase and model', costDetails(events, spend, subject));
}

/** All that a comment shows of cost outside a fold. Its one amount is that of `events`, or the total if they have none. */
export function costLine(events: readonly AuditEvent[], spend: Spend, subject: Subject): string {
  const costs = eventsOf('cost', events);
  const used = `${percentOf(spend.spentUsd, spend.budgetUsd)} of its budget`;
  if (costs.length === 0) {
    const total = amount({ usd: spend.spentUsd, lowerBound: spend.spentIsLowerBound });
    return `Estimated cost of this ${subject} so far: ${total}, or ${used}.`;
  }
  const total = totalCost(costs);
  return sentences(
    `Estimated cost: ${amount(total)}, which brings this ${subject} to ${used}.`,
    costs.some(({ cost, budgetUsd }) => cost.usd > budgetUsd) && 'The run went over its own budget.',
    total.models.some(({ priceUnknown }) => priceUnknown) && "A model's price is unknown, so this is a guess.",
  );
}
