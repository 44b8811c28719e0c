import fs from 'node:fs';
import path from 'node:path';
import type { WorkflowEvent } from '../local-github/views.js';
import { jobEnvironment, type Job } from './job.js';
import { createCommandFiles, JobLog, readValues, type WorkflowCommand } from './workflow-commands.js';
import { checkOut, downloadAction, type RunnerFolders } from './machine.js';
import { StepProcess } from './step-process.js';

export interface StepResult {
  /** `null` when a signal ended the step, or it never started. */
  exitCode: number | null;
  outputs: Partial<Record<string, string>>;
  state: Record<string, string>;
  summary: string;
}

/** The main step's result, with the log and summary of the whole job. */
export interface RunResult extends StepResult {
  runId: number;
  /** Unset when the post step did not run. */
  post?: StepResult;
  log: string;
  /** The lines of the log that a runner would obey. */
  commands: WorkflowCommand[];
  /** The JSON in the file that the `report-path` output names. */
  report: unknown;
  /** Main and post together, without the checkout and set-up. */
  durationMs: number;
  workspace: string;
}

const NOT_STARTED: StepResult = { exitCode: null, outputs: {}, state: {}, summary: '' };

function readReport(file: string | undefined): unknown {
  return file ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

/** One attempt at a workflow run, on a machine of its own. It starts at once. */
export class Run {
  readonly id: number;
  readonly event: WorkflowEvent;
  readonly machine: RunnerFolders;
  readonly done: Promise<RunResult>;
  readonly #log = new JobLog();
  readonly #processes: StepProcess[] = [];
  #interruption?: 'cancelled' | 'killed' | 'machine-lost';

  constructor(readonly job: Job) {
    this.id = job.record.id;
    this.event = job.event;
    this.machine = job.machine;
    this.done = this.#perform();
  }

  /** The log so far. */
  get log(): string {
    return this.#log.text;
  }

  /** As the Cancel button does: SIGINT, SIGTERM after 7.5 s, a kill after 2.5 s more, and then the post step. */
  async cancel(): Promise<RunResult> {
    this.#interruption ??= 'cancelled';
    await this.#processes[0]?.cancel();
    return this.done;
  }

  /** As the Cancel button does in a container job, where the signals end only the `docker exec` client. */
  cancelInContainer(): Promise<RunResult> {
    this.#interruption ??= 'cancelled';
    this.#processes[0]?.abandon();
    return this.done;
  }

  /** With `post`, only the action's process dies, as when it runs out of memory. Without, the machine is lost. */
  kill({ post = false } = {}): Promise<RunResult> {
    this.#interruption = post ? 'killed' : 'machine-lost';
    for (const each of this.#processes) {
      each.kill();
      if (!post) each.killOrphans();
    }
    return this.done;
  }

  async #perform(): Promise<RunResult> {
    const { record, manifest } = this.job;
    const env = await this.#prepare();
    const started = performance.now();
    const main = this.#interruption ? NOT_STARTED : await this.#step('main', manifest.runs.main, env);
    this.job.options.laterSteps?.(this.machine);
    const post = await this.#postStep(main, env);
    const durationMs = performance.now() - started;
    for (const each of this.#processes) each.killOrphans();

    const succeeded = main.exitCode === 0 && (!post || post.exitCode === 0);
    record.status = 'completed';
    record.conclusion = this.#interruption === 'cancelled' ? 'cancelled' : succeeded ? 'success' : 'failure';
    return {
      ...main,
      runId: this.id,
      post,
      summary: main.summary + (post?.summary ?? ''),
      log: this.#log.text,
      commands: this.#log.commands,
      report: readReport(main.outputs['report-path']),
      durationMs,
      workspace: this.machine.workspace,
    };
  }

  async #prepare(): Promise<NodeJS.ProcessEnv> {
    const { github, event, action, machine, options } = this.job;
    const { origin } = github;
    const refs = {
      'default-branch': `refs/heads/${origin.branches.default}`,
      'merge-commit': `refs/pull/${origin.pullNumber}/merge`,
      none: undefined,
    };
    const ref = options.checkout ? refs[options.checkout] : event.ref;
    downloadAction(action, machine);
    if (ref !== undefined) checkOut(machine, github, ref, options.credentials ?? 'included-file');
    await options.setUp?.(machine);
    return jobEnvironment(this.job);
  }

  async #postStep(main: StepResult, env: NodeJS.ProcessEnv): Promise<StepResult | undefined> {
    const { post } = this.job.manifest.runs;
    if (post === undefined || main === NOT_STARTED || this.#interruption === 'machine-lost') return undefined;
    const state = Object.entries(main.state).map(([name, value]) => [`STATE_${name}`, value] as const);
    return this.#step('post', post, { ...env, ...Object.fromEntries(state) });
  }

  async #step(name: string, script: string, env: NodeJS.ProcessEnv): Promise<StepResult> {
    const { machine, options } = this.job;
    const files = createCommandFiles(machine.temp, name);
    const args = [...(options.nodeArgs ?? []), path.join(machine.action, script)];
    const step = new StepProcess(options.node ?? process.execPath, args, {
      cwd: machine.workspace,
      env: { ...env, ...files },
      onLine: (text) => {
        const line = this.#log.add(text);
        options.onLine?.(line);
      },
    });
    this.#processes.push(step);
    return {
      exitCode: await step.exitCode,
      outputs: readValues(files.GITHUB_OUTPUT),
      state: readValues(files.GITHUB_STATE),
      summary: fs.readFileSync(files.GITHUB_STEP_SUMMARY, 'utf8'),
    };
  }
}
