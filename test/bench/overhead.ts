// What Plangate adds to the work that it wraps.
import fs from 'node:fs';
import path from 'node:path';
import { checkOut, createMachine } from '../../src/rehearsal/runner/machine.js';
import {
  ACTION,
  bareCli,
  cycle,
  heading,
  median,
  ms,
  NODE,
  onStage,
  row,
  say,
  sideBySide,
  type Stage,
  times,
  timed,
} from './measure.js';

const ROUNDS = 9;

/** The same two calls by hand: plan, then resume, in a checkout with a fresh home. */
async function bareCalls(stage: Stage) {
  const machine = createMachine(path.join(stage.rehearsal.directory, 'bare'), stage.rehearsal.github.repository);
  checkOut(machine, stage.rehearsal.github, 'refs/heads/topic', 'none');
  const { plan, execute } = bareCli(stage, machine);
  return (await plan()) + (await execute());
}

function measuring(work: (stage: Stage) => Promise<number>) {
  return () =>
    onStage({}, async (stage) => ({
      ms: await work(stage),
      modelCalls: stage.model.requests.length,
      requests: stage.rehearsal.github.countedRequests.length,
    }));
}

function inSandbox(inputs: object) {
  return measuring(async (stage) => (await cycle(stage, undefined, { inputs: { sandbox: 'required', ...inputs } })).ms);
}

export async function benchCycle() {
  const samples = await sideBySide(ROUNDS, {
    bare: measuring(bareCalls),
    plangate: measuring(async (stage) => (await cycle(stage)).ms),
    open: inSandbox({}),
    closed: inSandbox({ 'allowed-hosts': 'registry.npmjs.org' }),
  });
  const of = (name: keyof typeof samples, key: 'ms' | 'modelCalls' | 'requests') =>
    median(samples[name].map((each) => each[key]));
  heading(`One cycle (median of ${ROUNDS})`, 'Measure', 'Plangate', 'Bare CLI', 'Result');
  row(
    'Plan run and execute run',
    ms(of('plangate', 'ms')),
    ms(of('bare', 'ms')),
    times(of('plangate', 'ms') / of('bare', 'ms')),
  );
  row(
    'Model calls',
    of('plangate', 'modelCalls'),
    of('bare', 'modelCalls'),
    `${of('plangate', 'modelCalls') - of('bare', 'modelCalls')} more`,
  );
  row('Counted REST requests', of('plangate', 'requests'), '', '');
  for (const network of ['open', 'closed'] as const) {
    row(
      `In the sandbox, network ${network}`,
      ms(of(network, 'ms')),
      '',
      `${ms(of(network, 'ms') - of('plangate', 'ms'))} more`,
    );
  }
}

export function benchChatter() {
  return onStage({}, async (stage) => {
    const { directory, github } = stage.rehearsal;
    await say(stage, 'Looks good to me', [], 'ignored');
    const file = (name: string, text = '') => (
      fs.writeFileSync(path.join(directory, name), text),
      path.join(directory, name)
    );
    const env = {
      RUNNER_TEMP: directory,
      GITHUB_EVENT_NAME: 'issue_comment',
      GITHUB_EVENT_PATH: file('event.json', JSON.stringify(stage.rehearsal.runs[0]?.event.payload)),
      GITHUB_OUTPUT: file('output'),
      GITHUB_STATE: file('state'),
    };
    const [empty, entry] = [file('empty.js'), path.join(ACTION, 'dist/index.js')];
    await timed(NODE, [entry], { env });
    const saved = fs.readFileSync(env.GITHUB_STATE, 'utf8').trim().split('\n');
    const state = Object.fromEntries(saved.map((line) => `STATE_${line}`.split('=')));
    const rounds = 5 * ROUNDS;
    const samples = await sideBySide(rounds, {
      empty: () => timed(NODE, [empty], { env }),
      main: () => timed(NODE, [entry], { env }),
      post: () => timed(NODE, [entry], { env: { ...env, ...state } }),
    });
    heading(`A comment that is not a command (median of ${rounds})`, 'Step', 'Plangate', 'Empty Node', 'Result');
    for (const step of ['main', 'post'] as const) {
      row(
        step,
        ms(median(samples[step])),
        ms(median(samples.empty)),
        times(median(samples[step]) / median(samples.empty)),
      );
    }
    row('Requests', github.requests.length, '', '');
  });
}
