import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { commentEvent, type WorkflowEvent } from './local-github/views.js';
import { LocalGitHub } from './local-github/server.js';
import type { Comment, PullRequest, WorkflowRun } from './local-github/store.js';
import { Origin, type OriginSeed } from './origin.js';
import { createMachine } from './runner/machine.js';
import { mergeOptions, readManifest, type RunOptions } from './runner/job.js';
import { Run } from './runner/run.js';

/** The repository and its pull request, and the options that every run starts from. */
export interface RehearsalOptions extends OriginSeed, RunOptions {
  /** The folder with `action.yml` and the bundle. */
  action: string;
  /** `owner/name` */
  repository?: string;
  pullNumber?: number;
  pull?: Partial<PullRequest>;
  baseBranch?: string;
  headBranch?: string;
  /** The base branch unless given. */
  defaultBranch?: string;
}

/**
 * A pull request on the local GitHub, the people who act on it, and runs of the action.
 * What a person does returns the event that GitHub would send. Nothing runs until that is passed to `start`,
 * so events can be delayed, repeated, reordered or left to a job that is already waiting.
 */
export class Rehearsal {
  readonly origin: Origin;
  readonly github: LocalGitHub;
  readonly runs: Run[] = [];

  constructor(
    /** Holds everything that the rehearsal writes, until `close`. */
    readonly directory: string,
    readonly options: RehearsalOptions,
  ) {
    const { repository = 'example/sample', pullNumber = 12, baseBranch = 'main', headBranch = 'topic' } = options;
    const branches = { default: options.defaultBranch ?? baseBranch, base: baseBranch, head: headBranch };
    this.github = this.createGitHub(repository, path.join(directory, 'blobs'), [
      path.join(directory, 'origin.git'),
      branches,
      pullNumber,
      options,
    ]);
    this.origin = this.github.origin;
    Object.assign(this.github.pull, options.pull);
  }

  static async open<T extends Rehearsal>(
    this: new (directory: string, options: RehearsalOptions) => T,
    options: RehearsalOptions,
  ): Promise<T> {
    // The real path, because git matches `includeIf.gitdir` against it and macOS's temp folder is a link.
    const directory = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-')));
    try {
      const rehearsal = new this(directory, options);
      await rehearsal.github.start();
      return rehearsal;
    } catch (error) {
      fs.rmSync(directory, { recursive: true, force: true });
      throw error;
    }
  }

  /** The comments that the action's token has posted, oldest first. */
  get actionComments(): Comment[] {
    return this.github.comments.filter(({ author }) => author === this.github.token.login);
  }

  comment(login: string, body: string): WorkflowEvent & { comment: Comment } {
    this.github.clock.nextSecond();
    const comment = this.github.addComment(login, body);
    return { ...commentEvent(this.github, comment), comment };
  }

  start(event: WorkflowEvent, options: RunOptions = {}): Run {
    return this.startAttempt(this.github.addRun(), event, mergeOptions(this.options, options));
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.runs.map((run) => run.kill()));
    await this.github.close();
    await fs.promises.rm(this.directory, { recursive: true, force: true, maxRetries: 3 });
  }

  protected createGitHub(
    repository: string,
    blobDirectory: string,
    origin: ConstructorParameters<typeof Origin>,
  ): LocalGitHub {
    return new LocalGitHub(repository, new Origin(...origin), blobDirectory);
  }

  protected startAttempt(record: WorkflowRun, event: WorkflowEvent, options: RunOptions): Run {
    const action = path.resolve(this.options.action);
    const directory = path.join(this.directory, `run-${record.id}-${record.attempt}`);
    const machine = createMachine(directory, this.github.repository, options.toolCache);
    const manifest = readManifest(action);
    const run = new Run({ github: this.github, record, event, action, manifest, machine, options });
    this.runs.push(run);
    return run;
  }
}
