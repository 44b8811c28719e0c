// A cycle on a repository of a real size, beside the same work done by hand.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { plainGitEnvironment } from '../../src/rehearsal/plain-git.js';
import { checkOut, createMachine } from '../../src/rehearsal/runner/machine.js';
import { COMMITS, COMMITS_BEHIND, generateRepository, serveRepository } from './generated-repository.js';
import {
  bareCli,
  cycle,
  heading,
  median,
  ms,
  onStage,
  row,
  sideBySide,
  type Stage,
  timed,
  times,
  watchMemory,
} from './measure.js';

const ROUNDS = 5;
const FILES = 6000;

/** Two jobs, each on a fresh checkout of the base branch. Only the home folder, with the session, is kept. */
async function byHand(stage: Stage) {
  const { directory, github } = stage.rehearsal;
  const machine = createMachine(path.join(directory, 'bare'), github.repository);
  const git = (...args: string[]) => timed('git', args, { cwd: machine.workspace, env: plainGitEnvironment() });
  const cli = bareCli(stage, machine);
  let total = 0;
  for (const call of [cli.plan, cli.execute]) {
    fs.rmSync(machine.workspace, { recursive: true });
    fs.mkdirSync(machine.workspace);
    checkOut(machine, github, 'refs/heads/main', 'git-config');
    total += (await git('fetch', '--depth=1', 'origin', 'topic')) + (await git('checkout', 'topic')) + (await call());
  }
  return (
    total +
    (await git('add', '--all')) +
    (await git('commit', '--message=Note')) +
    (await git('push', 'origin', 'topic'))
  );
}

function packBytes(workspace: string) {
  const folder = path.join(workspace, '.git/objects/pack');
  const packs = fs.readdirSync(folder).filter((name) => name.endsWith('.pack'));
  return packs.reduce((sum, name) => sum + fs.statSync(path.join(folder, name)).size, 0);
}

function measuring(repository: string, work: (stage: Stage) => Promise<{ ms: number; mb?: number; held?: number }>) {
  return () =>
    onStage({}, async (stage) => {
      const { github, origin } = stage.rehearsal;
      serveRepository(repository, origin);
      const sample = { mb: 0, held: 0, ...(await work(stage)) };
      const fetches = github.requests.filter(({ route }) => route.endsWith('git-upload-pack'));
      return { ...sample, fetched: fetches.reduce((sum, { bytes = 0 }) => sum + bytes, 0) };
    });
}

async function withPlangate(stage: Stage) {
  const { nodeArgs, peakMb } = watchMemory(stage.rehearsal.directory);
  let held = 0;
  const setUp = ({ workspace }) => void (held += packBytes(workspace));
  return { ms: (await cycle(stage, undefined, { nodeArgs, setUp })).ms, mb: peakMb(), held };
}

export async function benchLargeRepository() {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-bench-'));
  const generated = (files: number) => {
    const folder = fs.mkdtempSync(path.join(directory, 'repository-'));
    generateRepository(folder, files);
    return folder;
  };
  try {
    const [large, tenth] = [generated(FILES), generated(FILES / 10)];
    const samples = await sideBySide(ROUNDS, {
      byHand: measuring(large, async (stage) => ({ ms: await byHand(stage) })),
      large: measuring(large, withPlangate),
      tenth: measuring(tenth, withPlangate),
    });
    const of = (name: keyof typeof samples, key: 'ms' | 'mb' | 'held' | 'fetched') =>
      median(samples[name].map((each) => each[key]));
    const kB = (bytes: number) => `${Math.round(bytes / 1000).toLocaleString('en-US')} kB`;
    const title = `${FILES} files, ${COMMITS} commits, a branch ${COMMITS_BEHIND} behind (median of ${ROUNDS})`;
    heading(title, 'Measure', 'Plangate', 'Beside', 'Result');
    row(
      'Cycle, beside git and the CLI by hand',
      ms(of('large', 'ms')),
      ms(of('byHand', 'ms')),
      times(of('large', 'ms') / of('byHand', 'ms')),
    );
    const share = `${Math.round((100 * of('large', 'fetched')) / of('large', 'held'))}%`;
    row('Fetched, beside what the two checkouts hold', kB(of('large', 'fetched')), kB(of('large', 'held')), share);
    row(
      'Cycle, beside a tenth of the files',
      ms(of('large', 'ms')),
      ms(of('tenth', 'ms')),
      times(of('large', 'ms') / of('tenth', 'ms')),
    );
    const [peak, smallPeak] = [of('large', 'mb'), of('tenth', 'mb')];
    row(
      'Peak memory, beside a tenth of the files',
      `${Math.round(peak)} MB`,
      `${Math.round(smallPeak)} MB`,
      times(peak / smallPeak),
    );
  } finally {
    fs.rmSync(directory, { recursive: true, force: true });
  }
}
