import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { untilAborted } from '../../core/abort.js';
import { NO_COST, roundUsd } from '../../core/cost.js';
import { asFailure } from '../../core/failure.js';
import { readAnswer } from '../../plan/read-answer.js';
import { pause } from '../../system/pause.js';
import { costOfCall, markCall } from '../cost/call-cost.js';
import { hasUserMessage } from '../cost/transcript.js';
import { moveTranscriptToWorkspace, transcriptPath } from '../session.js';
import { isMcpRule, REFUSES_MCP_WRITES } from '../settings/planning-rules.js';
import { refusingRules, ruleFor } from '../settings/refusing-rules.js';
import { missingPlugins } from '../settings/plugins.js';
import { type Call, callClaude, type CallEnd } from './call.js';
import { budgetReached } from './failures.js';
import { describeInput } from './log-lines.js';
import type { Observation } from './observation.js';
import { listPlanFiles, planCandidates } from './plan-candidates.js';
import type { Claude, Denial, Request, Turn } from './types.js';
import { judge, type Verdict } from './verdict.js';
import { askVersion, isAtLeast } from './version.js';

export const RETRY_PROMPT =
  'A technical fault interrupted you. Go on with the last request from where you stopped. Do not repeat what is ' +
  'already done; check first if you are unsure. If your answer was cut off, give it again in full.';

const MAX_BACK_OFF_MS = 60_000;

/** Has Claude answer one prompt, in as many calls as passing faults make necessary. */
export async function runClaude(claude: Claude, request: Request): Promise<Turn> {
  const { session } = request;
  moveTranscriptToWorkspace(session, claude.workspace);
  const planFiles = listPlanFiles(session);
  const calls: Observation[] = [];
  const { failure, sessionUnusable } = await attempt(claude, request, calls);

  const replies = calls.flatMap((call) => call.replies);
  const rejected = calls.at(-1)?.rejectedAnswer;
  const denials = calls.flatMap((call) => denialsIn(call, claude));
  const loaded = calls.findLast((call) => call.init)?.init?.plugins;
  const failedPlugins = loaded ? missingPlugins(claude.configuration.settings, loaded) : [];
  for (const { tool, input } of denials) claude.log.info(`Denied ${tool}: ${input}`);
  return {
    ...(failure && { failure }),
    // Claude may also write its answer out as JSON in a reply.
    answers: [...replies.flatMap((reply) => readAnswer(reply) ?? []), ...calls.flatMap((call) => call.answers)],
    ...(rejected && { rejectedAnswer: JSON.stringify(rejected, null, 2) }),
    replies,
    planCandidates: request.mode === 'plan' ? planCandidates(session, planFiles, calls, replies) : [],
    denials,
    ...(request.runsCommands && { commands: calls.flatMap((call) => call.commands.all) }),
    ...(failedPlugins.length > 0 && { failedPlugins }),
    ...(sessionUnusable && { sessionUnusable }),
  };
}

/** Old CLIs would run every tool of an allowed server in plan mode, whatever it writes. */
async function planningRulesFor(claude: Claude): Promise<string[]> {
  const rules = claude.configuration.planningRules;
  if (!rules.some(isMcpRule) || isAtLeast(await askVersion(claude), REFUSES_MCP_WRITES)) return rules;
  claude.log.warning(
    `Allow rules for MCP servers apply while planning only on Claude Code ${REFUSES_MCP_WRITES} or later.`,
  );
  return rules.filter((rule) => !isMcpRule(rule));
}

async function attempt(claude: Claude, request: Request, calls: Observation[]): Promise<Verdict> {
  const { session, signal } = request;
  const planningRules = request.mode === 'plan' ? await planningRulesFor(claude) : [];
  let text = request.prompt;
  for (let number = 1; ; number++) {
    if (signal.aborted) return { failure: asFailure(signal.reason) };
    const budgetUsd = roundUsd(request.budgetLeftUsd());
    if (budgetUsd <= 0) return { failure: budgetReached() };
    const refusal = claude.tokens && (await untilAborted(signal, claude.tokens.prepare()).catch(asFailure));
    if (refusal) return { failure: refusal };

    const resume = transcriptPath(session) !== undefined;
    const call = { mark: markCall(session), resume, budgetUsd, planningRules, message: { uuid: randomUUID(), text } };
    const ending = await accountedCall(claude, request, call);
    calls.push(ending.seen);
    const verdict = judge(claude, ending, resume);
    if (!verdict.failure) return verdict;

    if (await hasUserMessage(session, call.mark.offset, call.message.uuid)) text = RETRY_PROMPT;
    else if (!resume) discardTranscript(request);
    if (!verdict.transient || number >= request.maxAttempts) return verdict;

    const delayMs = Math.min(1_000 * 4 ** (number - 1), MAX_BACK_OFF_MS);
    claude.log.info(`Attempt ${number} of ${request.maxAttempts} failed. ${verdict.failure.message}`);
    claude.log.info(`Trying again in ${delayMs / 1_000} s`);
    await pause(delayMs, signal); // The loop's first line reports an abort.
  }
}

async function accountedCall(claude: Claude, request: Request, call: Call): Promise<CallEnd> {
  request.onCallStart(call.mark);
  let cost = { ...NO_COST, lowerBound: true };
  try {
    const ending = await callClaude(claude, request, call);
    cost = await costOfCall(request.session, call.mark, ending.seen);
    return ending;
  } finally {
    request.onCallEnd(cost);
  }
}

/** A transcript with no message can be neither resumed nor started again under its id. */
function discardTranscript({ session }: Request): void {
  const file = transcriptPath(session);
  if (file) fs.rmSync(file);
}

function denialsIn(call: Observation, claude: Claude): Denial[] {
  return (call.result?.permission_denials ?? [])
    .filter((denial) => denial.tool_name !== 'ExitPlanMode')
    .map(({ tool_name: tool, tool_input: input }) => {
      const rule = ruleFor(refusingRules(claude), { tool, input }, { ...claude, home: claude.env.HOME });
      return { tool, input: describeInput(input), ...(rule !== undefined && { rule }) };
    });
}
