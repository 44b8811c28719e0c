import { messageOf } from '../../core/failure.js';
import { git } from '../../rehearsal/plain-git.js';
import type { Rehearsal } from '../../rehearsal/rehearsal.js';
import type { Turn } from '../conversation.js';
import { printError } from '../terminal.js';

const hasStopped = ({ exitCode, outputs }: Turn): boolean =>
  exitCode !== 0 || outputs.status === 'held' || outputs.status === 'refused';

/**
 * Paid work that never reached the branch. A run that stops seals it in an artifact, which ends with the rehearsal,
 * and then resets its workspace. So the workspace is recorded at the moment when a run starts an upload.
 */
export class UnpushedWork {
  readonly #treeOfRun = new Map<number, string | undefined>();

  constructor(private readonly rehearsal: Rehearsal) {
    rehearsal.github.fault = ({ route }) => {
      const run = rehearsal.runs.at(-1);
      if (run && route === 'CreateArtifact') this.#treeOfRun.set(run.id, this.#record(run.machine.workspace));
      return undefined;
    };
  }

  /** The tree with the newest such work, unless it was pushed or rejected since. */
  treeAfter(turns: readonly Turn[]): string | undefined {
    const { origin, firstHead } = this.rehearsal;
    const known = origin.git('rev-parse', `${firstHead}^{tree}`, `${origin.head}^{tree}`).split('\n');
    return turns
      .slice(turns.findLastIndex((turn) => !hasStopped(turn)) + 1)
      .map(({ runId, exitCode, workspace }) => {
        const wasKilled = exitCode === null;
        return this.#treeOfRun.get(runId) ?? (wasKilled ? this.#record(workspace) : undefined);
      })
      .findLast((tree) => tree !== undefined && !known.includes(tree));
  }

  /** The workspace's own `.git` is Claude's to write, so it is not used. */
  #record(workspace: string): string | undefined {
    const { origin } = this.rehearsal;
    const run = (...args: string[]): string =>
      git(workspace, `--git-dir=${origin.directory}`, '--work-tree=.', ...args);
    try {
      run('read-tree', origin.head);
      run('add', '--all');
      return run('write-tree');
    } catch (error) {
      // This must not fail the upload, on which `continue` depends.
      printError(`Could not copy the unfinished work: ${messageOf(error)}`);
      return undefined;
    }
  }
}
