import { addCosts, type Cost, type ModelCost, NO_COST } from '../../core/cost.js';
import { type AuditEvent, type EventOf, eventsOf } from '../../core/events.js';
import type { Ledger } from '../../gate/ledger/ledger.js';
import { blocks, code } from '../../text/escape.js';
import {
  alert,
  bullets,
  type CommentContext,
  counted,
  duration,
  fitText,
  folded,
  integer,
  table,
  usd,
} from './format.js';

const BAR_CELLS = 10;
const MOST_PHASES = 8;
const MODEL_LIST_CHARS = 1_000;
const BUDGET_HEAD = ['Cost', 'Estimate', 'Budget used'];
const USAGE_TITLE = 'Cost by phase and model';
const TOTAL_NAMES = { 'pull request': 'Whole PR', issue: 'Whole issue', 'plan file': 'In all' };

export const PHASE_NAMES = { plan: 'Planning', execute: 'Execution', ask: 'Question' };

export type Spend = Pick<Ledger, 'spentUsd' | 'spentIsLowerBound'> & { budgetUsd: number };
type Amount = Pick<Cost, 'usd' | 'lowerBound'>;
type Subject = CommentContext['subject'];

export interface BudgetUse {
  name: string;
  cost: Amount;
  budgetUsd: number;
}

export function amount(cost: Amount): string {
  return cost.lowerBound ? `at least ${usd(cost.usd)}` : usd(cost.usd);
}

function budgetRow({ name, cost, budgetUsd }: BudgetUse): string[] {
  const share = budgetUsd > 0 ? cost.usd / budgetUsd : 1;
  const filled = Math.round(Math.min(1, share) * BAR_CELLS);
  const bar = '█'.repeat(filled) + '░'.repeat(BAR_CELLS - filled);
  const percent = share > 0 && share < 0.01 ? '<1' : integer(share * 100);
  return [name, amount(cost), `\`${bar}\` ${percent}% of ${usd(budgetUsd)}`];
}

export function budgetBars(uses: readonly BudgetUse[]): string {
  return table('lrl', BUDGET_HEAD, uses.map(budgetRow));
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
  return budgetBars([...namedPhases(events), { name: TOTAL_NAMES[subject], cost, budgetUsd: spend.budgetUsd }]);
}

export function totalCost(events: readonly AuditEvent[]): Cost {
  return eventsOf('cost', events).reduce((sum, { cost }) => addCosts(sum, cost), NO_COST);
}

function modelName(model: string): string {
  return fitText(model, 100, code);
}

/** What a reader must know to trust the figures. */
export function costCaveats(events: readonly AuditEvent[]): string[] {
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

/** Lists, because a table of this many figures scrolls sideways on a phone. */
export function foldedUsage(events: readonly AuditEvent[]): string | undefined {
  const phases = namedPhases(events).map(({ name, cost }) =>
    blocks(
      `**${name}:** ${amount(cost)}, ${counted(cost.turns, 'turn')}, ${duration(cost.durationMs)}`,
      bullets(cost.models, MODEL_LIST_CHARS, modelUsage),
    ),
  );
  if (phases.length === 0) return undefined;
  return folded(USAGE_TITLE, blocks(...phases, "Costs are Claude Code's estimates, not a bill."));
}

/** The parts of a report on cost that `shown` does not have already. */
export function costsMissingFrom(shown: string, events: readonly AuditEvent[], spend: Spend, subject: Subject): string {
  const caveats = costCaveats(events).filter((caveat) => !shown.includes(caveat));
  return blocks(
    !shown.includes(budgetBars([])) && budgetTable(events, spend, subject),
    alert('NOTE', caveats),
    !shown.includes(`<summary>${USAGE_TITLE}</summary>`) && foldedUsage(events),
  );
}
