import { knownSecrets } from '../action/credentials.js';
import { readOccasion } from '../action/event.js';
import { parseRouting, readInput } from '../action/inputs.js';
import { createLog } from '../action/log.js';
import { readEnvironment, readRunner, watchForCancellation } from '../action/runner.js';
import type { Step } from '../action/start.js';
import { credentialVariables } from '../claude/settings/environment.js';
import { asFailure, messageOf } from '../core/failure.js';
import { Secrets } from '../text/secrets.js';
import { type Context, createContext } from './context.js';
import { falseStart } from './false-start.js';
import { rescue } from './rescue.js';
import { finishStep } from './results.js';
import { serve } from './serve.js';
import { type Call, checkSetting } from './setting.js';
import type { Result } from './tally.js';

/** The main or the post step, from the runner's variables to its outputs. */
export async function runStep(step: Step): Promise<void> {
  const env = readEnvironment();
  const secrets = new Secrets();
  secrets.add(...knownSecrets(readInput, env), ...credentialVariables(env).map((name) => env[name]));
  const log = createLog(secrets);
  const basics = { directory: step.directory, secrets, log, cancellation: watchForCancellation() };
  let call: Call | undefined;
  let context: Context | undefined;

  const run = async (): Promise<Result | undefined> => {
    const runner = readRunner(env);
    const routing = parseRouting(readInput);
    const occasion = readOccasion(runner, routing);
    if (occasion.kind === 'none') {
      return { outcome: { status: 'ignored', reason: occasion.reason }, text: occasion.why };
    }
    call = { runner, routing, occasion };
    const setting = checkSetting(call, basics);
    if ('outcome' in setting) return setting;
    context = createContext(setting);
    return step.name === 'post' ? rescue(context) : serve(context, call);
  };

  const result = await run().catch(async (error: unknown) => {
    if (step.name === 'main') return falseStart(asFailure(error), call, basics);
    log.warning(`The unfinished job could not be saved. ${messageOf(error)}`);
    return undefined;
  });
  if (result) finishStep(result, context, { log, secrets });
  await context?.workshop.close();
  if (step.name === 'post' || !context?.journal.exists()) await context?.workshop.discard();
}
