// Jobs of a CI system: each has a fresh clone and home, and they share a remote and the plan file.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { scriptedClaude } from '../../../src/rehearsal/model.js';
import { startModel, type Step } from '../../support/model.js';
import { git } from '../../../src/rehearsal/plain-git.js';
import { DONE } from '../../support/answers.js';
import { closeAfterTest, MADE_UP_API_KEY, PLAN, scratchFolder, TASK } from '../../support/world.js';
import { type Launch, plangate } from '../spawn.js';

type Files = Record<string, string>;

export function write(root: string, files: Files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
}

export const read = (root: string, name: string) => fs.readFileSync(path.join(root, name), 'utf8');

export function commit(root: string, files: Files) {
  write(root, files);
  git(root, 'add', '--all');
  git(root, 'commit', '--message', 'Change');
}

export async function openPipeline({ main = {}, topic = {} }: { main?: Files; topic?: Files } = {}) {
  const model = closeAfterTest(await startModel());
  model.otherwise = DONE;
  const remote = scratchFolder();
  const seed = scratchFolder();
  git(remote, 'init', '--bare', '--initial-branch=topic');
  git(seed, 'init', '--initial-branch=main');
  commit(seed, { 'README.md': '# Sample\n', ...main });
  git(seed, 'checkout', '-b', 'topic');
  commit(seed, { 'notes.txt': 'okapi\n', ...topic });
  git(seed, 'push', remote, 'main', 'topic');
  const file = path.join(scratchFolder(), 'change.plan');

  function clone(...flags: string[]) {
    const root = scratchFolder();
    git(root, 'clone', ...flags, pathToFileURL(remote).href, '.');
    return root;
  }

  function start(args: string[], script: Step[] = [], { cwd = clone(), env }: Launch = {}) {
    model.script = script;
    const claude = { ANTHROPIC_API_KEY: MADE_UP_API_KEY, ...scriptedClaude(model).env };
    return { cwd, ...plangate([...args, '--json'], { cwd, env: { ...claude, ...env } }) };
  }

  async function finish({ cwd, done }: ReturnType<typeof start>) {
    const result = await done;
    const outputs: Record<string, string> = JSON.parse(result.stdout);
    return { ...result, cwd, outputs, ending: `${result.code} ${outputs.status} ${outputs.reason}` };
  }

  const run = (...args: Parameters<typeof start>) => finish(start(...args));
  return {
    ...{ model, remote, file, clone, start, finish, run },
    firstHead: git(seed, 'rev-parse', 'HEAD'),
    tip: () => git(remote, 'rev-parse', 'topic'),
    push(files: Files, branch = 'topic') {
      const other = clone('--branch', branch);
      commit(other, files);
      git(other, 'push');
    },
    plan: (script: Step[] = [PLAN], flags: string[] = [], launch?: Launch) =>
      run(['plan', TASK, '--out', file, ...flags], script, launch),
    apply: (script: Step[] = [], flags: string[] = [], launch?: Launch) =>
      run(['apply', file, ...flags], script, launch),
  };
}
