import { knownSecrets } from '../../inputs/credentials.js';
import { parseRouting } from '../../inputs/inputs.js';
import { createLog } from '../../action/log.js';
import { readEnvironment, readInput, readRunner } from '../../action/runner.js';
import type { Step } from '../../action/start.js';
import { readTrigger, type Trigger } from '../../action/trigger.js';
import { providerSecrets } from '../../claude/sign-in/providers.js';
import { asFailure, messageOf } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Reason, Result } from '../../core/reasons.js';
import { isPrompted } from '../../gate/decide.js';
import { watchForCancellation } from '../../system/signals.js';
import { Secrets } from '../../text/secrets.js';
import { readAccount } from '../admission/read-account.js';
import { readLabel } from '../services/approval-label.js';
import { readConfig, type StepConfig } from '../services/config.js';
import { createServices, type Services } from '../services/services.js';
import { handleRequest } from './handle-request.js';
import { finishStep } from './outputs.js';
import { runPostStep } from './post-step.js';
import { reportStartupError, type StepEvent } from './startup-error.js';
import { isUndecided, waitForDecision } from './wait.js';

const WAIT_MINUTES_AFTER_PROMPT = 60;
/** All that a command from someone without write access can end as. */
const OUTSIDER_REASONS: Reason[] = ['not-a-writer', 'bot', 'not-a-command', 'already-handled', 'own-commit'];

/** Handles the event's request, and then waits if the workflow wants it to. */
async function runMainStep(config: StepConfig, services: Services, trigger: Trigger): Promise<Result> {
  const { inputs, runner } = config;
  const request = trigger.request === 'label' ? await readLabel(services, inputs.approveLabel) : trigger.request;
  if (!request) {
    return {
      outcome: { status: 'ignored', reason: 'not-a-command' },
      text: `The approval label is not on the ${config.commentContext.subject}.`,
    };
  }
  const result = await handleRequest(config, services, request);

  const minutes = inputs.waitMinutes ?? (isPrompted(request) ? WAIT_MINUTES_AFTER_PROMPT : 0);
  const asksForPlan = ['plan', 'revise', 'continue'].includes(request.command.name);
  const { status, reason } = result.outcome;
  // Plangate's own push starts no wait, but a re-run does: it is how an operation that paused goes on.
  const isEcho = reason === 'own-commit' && runner.runAttempt === 1;
  const waits = minutes > 0 && asksForPlan && isUndecided(result) && status !== 'refused' && !isEcho;
  const last = (waits ? await waitForDecision(config, services, minutes) : undefined) ?? result;

  // For the job summary. Someone without write access must not be able to use up the token's requests.
  const lacksDay = inputs.dailyBudgetUsd !== undefined && !services.totals.account;
  if (lacksDay && !OUTSIDER_REASONS.includes(reason) && !services.cancellation.aborted) {
    await bestEffort(services.log, readAccount(config, services, 1));
  }
  return last;
}

/** The main or the post step, from the runner's variables to its outputs. */
export async function runStep(step: Step): Promise<void> {
  const env = readEnvironment();
  const secrets = new Secrets();
  secrets.add(...knownSecrets(readInput, env), ...providerSecrets({ env }));
  const log = createLog(secrets);
  const basics = { secrets, log, cancellation: watchForCancellation() };
  let event: StepEvent | undefined;
  let started: { config: StepConfig; services: Services } | undefined;

  const run = async (): Promise<Result | undefined> => {
    const runner = readRunner(env);
    const routing = parseRouting(readInput);
    const trigger = readTrigger(runner, routing);
    if ('why' in trigger) return { outcome: { status: 'ignored', reason: trigger.reason }, text: trigger.why };
    event = { runner, routing, trigger };
    const config = readConfig(runner, trigger, step.directory, log);
    if ('outcome' in config) return config;
    const services = createServices(config, basics, step.name);
    started = { config, services };
    if (step.name === 'main') return runMainStep(config, services, trigger);
    return services.journal.exists() ? runPostStep(config, services) : undefined;
  };

  const result = await run().catch(async (error: unknown) => {
    if (step.name === 'main') return reportStartupError(asFailure(error), event, basics);
    log.warning(`The unfinished work could not be saved. ${messageOf(error)}`);
    return undefined;
  });
  if (result) finishStep(result, started, basics);
  if (!started) return;
  const { machine, jobWorkspace, journal } = started.services;
  await jobWorkspace.handBack(machine);
  if (step.name === 'post') await jobWorkspace.restoreForLocalActions(machine);
  if (step.name === 'post' || !journal.exists()) await jobWorkspace.removePrivateFolder();
}
