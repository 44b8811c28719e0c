import type { Turn } from '../../claude/run/types.js';
import { eventsOf, type Phase } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import type { Allowance } from '../../gate/budget.js';
import { mapTexts } from '../../plan/answer-schema.js';
import { paths, usd } from '../../render/parts/format.js';
import { dayUsedUp } from '../../render/spend.js';
import { clip } from '../../text/escape.js';
import type { Ledger } from '../../gate/ledger/ledger.js';
import { withCommandsRun } from '../../gate/ledger/transitions.js';
import type { CheckedOut } from './checkout.js';
import { Checkpoints } from './checkpoints.js';

/** More would crowd the comment's record. The log has them all. */
const MOST_DENIALS = 50;

export interface Question {
  /** For the log. */
  title: string;
  /** `resumed`: the session already holds the conversation so far. */
  prompt: (resumed: boolean) => string;
  /** While planning: Claude may run any command, in a confined shell. */
  runsCommands?: boolean;
  /** For a checkpoint: the ledger with what Claude has changed so far. */
  withWorkSoFar?: (ledger: Ledger) => Promise<Ledger>;
}

function budgetStop({ usd: amount, input }: Allowance, phase: Phase): Failure {
  if (input === 'daily-budget-usd') return new Failure('budget-reached', dayUsedUp(amount));
  const message =
    input === 'pr-budget-usd'
      ? `The ${usd(amount)} that was left of \`pr-budget-usd\` is spent. Raise it to go on.`
      : `The budget of ${usd(amount)} (\`${input}\`) is spent. ${phase === 'ask' ? 'Raise it, or ask for less.' : 'Going on gets a new budget.'}`;
  return new Failure('budget-reached', message);
}

function failedPluginsNote(plugins: string[]): string {
  const [subject, them] = plugins.length === 1 ? ['The plugin', 'it'] : ['The plugins', 'them'];
  return (
    `${subject} ${paths(plugins)} did not load, so Claude worked without ${them}. Check \`enabledPlugins\` and ` +
    '`extraKnownMarketplaces`. A marketplace in this repository is read from the base branch.'
  );
}

/** One turn of Claude's, on the operation's session and within what is left of its budget. */
export async function askClaude(context: CheckedOut, question: Question): Promise<Turn> {
  const { inputs, log, secrets, machine, store, operation } = context;
  const { session, allowance } = operation.state;
  const { phase } = operation;
  if (!session || !allowance || !phase) throw new Error('Claude is asked outside a phase');
  const redact = (text: string): string => secrets.redact(text);
  const short = (text: string): string => clip(redact(text), 200);
  const ask = await context.claude();
  const checkpoints =
    store.needsCheckpoints && phase !== 'ask' ? new Checkpoints(context, question.withWorkSoFar) : undefined;
  const turn = await log.group(question.title, () =>
    ask({
      session,
      mode: phase === 'execute' ? inputs.permissionMode : 'plan',
      runsCommands: question.runsCommands,
      prompt: redact(question.prompt(machine.claude.hasBegun(session))),
      wholeRequest: redact(question.prompt(false)),
      model: (phase === 'execute' ? undefined : inputs.planModel) ?? inputs.model,
      fallbackModel: inputs.fallbackModel,
      maxAttempts: inputs.maxAttempts,
      budgetLeftUsd: () => allowance.usd - (operation.state.cost?.usd ?? 0),
      signal: context.signal,
      onCallStart: (call) => {
        operation.update({ call });
        if (phase !== 'ask') store.expectSave?.(phase);
      },
      afterTool: checkpoints && (() => checkpoints.afterTool()),
      onCallEnd: (cost) => operation.spend(cost),
    }).finally(() => checkpoints?.end()),
  );
  for (const { tool, input, rule } of turn.denials.slice(
    0,
    MOST_DENIALS - eventsOf('denial', operation.state.events).length,
  )) {
    operation.record({ type: 'denial', tool: short(tool), input: short(input), ...(rule && { rule: short(rule) }) });
  }
  const commands = turn.commands?.map(({ command, failed }) => ({ command: short(command), failed }));
  if (commands && phase === 'plan') operation.change((ledger) => withCommandsRun(ledger, commands));
  if (turn.failedPlugins) operation.note(failedPluginsNote(turn.failedPlugins));

  if (turn.sessionUnusable && machine.claude.hasBegun(session)) {
    const spent = operation.state.cost?.usd;
    operation.update({ session: machine.claude.openSession() });
    const fresh = await askClaude(context, question);
    // If a fresh one cannot start either, the saved one was not at fault.
    if (fresh.failure && operation.state.cost?.usd === spent) operation.update({ session });
    else operation.note('Claude Code could not resume the saved session, so Claude started a fresh one.');
    return fresh;
  }
  return {
    ...turn,
    commands,
    failure: turn.failure?.reason === 'budget-reached' ? budgetStop(allowance, phase) : turn.failure,
    answers: turn.answers.map((answer) => mapTexts(answer, redact)),
    rejectedAnswer: turn.rejectedAnswer && redact(turn.rejectedAnswer),
    replies: turn.replies.map(redact),
    planCandidates: turn.planCandidates.map(redact),
  };
}
