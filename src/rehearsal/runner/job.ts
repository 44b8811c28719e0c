import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import type { Environment } from '../../core/log.js';
import { runtimeToken } from '../local-github/artifacts.js';
import { idOf, type WorkflowEvent } from '../local-github/views.js';
import type { Store, WorkflowRun } from '../local-github/store.js';
import type { LogLine } from './workflow-commands.js';
import type { CredentialStyle, RunnerFolders } from './machine.js';

const manifestSchema = z.object({
  inputs: z.record(z.string(), z.object({ default: z.coerce.string().default('') })).default({}),
  runs: z.object({ main: z.string(), post: z.string().optional() }),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function readManifest(actionDirectory: string): Manifest {
  return manifestSchema.parse(parse(fs.readFileSync(path.join(actionDirectory, 'action.yml'), 'utf8')));
}

/** How a workflow runs the action. Whatever is left out is as in the recommended workflow on a hosted runner. */
export interface RunOptions {
  /** The step's `with`. `undefined` takes back a value given earlier, here and in `env`. */
  inputs?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** The step's `env`. It may also replace or remove the runner's own variables. */
  env?: Readonly<Record<string, string | undefined>>;
  /** What actions/checkout left in the workspace. By default, what it takes for the event. */
  checkout?: 'default-branch' | 'merge-commit' | 'none';
  credentials?: CredentialStyle;
  /** The steps between the checkout and the action. */
  setUp?: (machine: RunnerFolders) => void | Promise<void>;
  /** The steps between the action and its post step. */
  laterSteps?: (machine: RunnerFolders) => void;
  /** A tool cache that outlives the run. */
  toolCache?: string;
  node?: string;
  nodeArgs?: readonly string[];
  /** Gets the log as it is written. */
  onLine?: (line: LogLine) => void;
}

export function mergeOptions(earlier: RunOptions, later: RunOptions): RunOptions {
  return {
    ...earlier,
    ...later,
    inputs: { ...earlier.inputs, ...later.inputs },
    env: { ...earlier.env, ...later.env },
  };
}

export interface Job {
  github: Store;
  record: WorkflowRun;
  event: WorkflowEvent;
  /** The folder with `action.yml`. */
  action: string;
  manifest: Manifest;
  machine: RunnerFolders;
  options: RunOptions;
}

/** This machine's tools, without the folders that `npm run` puts in front of them. */
export function toolPath(): string {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter((each) => !each.endsWith('node_modules/.bin'));
  return [...new Set([...folders, path.dirname(process.execPath)])].join(path.delimiter);
}

function inputVariables({ manifest, options, github }: Job): Environment {
  const names = new Set([...Object.keys(manifest.inputs), ...Object.keys(options.inputs ?? {})]);
  return Object.fromEntries(
    [...names].map((name) => {
      const fallback = manifest.inputs[name]?.default.replace('${{ github.token }}', github.token.value) ?? '';
      return [`INPUT_${name.replaceAll(' ', '_').toUpperCase()}`, String(options.inputs?.[name] ?? fallback)];
    }),
  );
}

function machineVariables({ home, temp, systemTemp, toolCache, workspace }: RunnerFolders): Environment {
  return {
    PATH: toolPath(),
    HOME: home,
    TMPDIR: systemTemp,
    LANG: 'C.UTF-8',
    CI: 'true',
    RUNNER_OS: process.platform === 'darwin' ? 'macOS' : 'Linux',
    RUNNER_ARCH: process.arch.toUpperCase(),
    RUNNER_TEMP: temp,
    RUNNER_TOOL_CACHE: toolCache,
    RUNNER_WORKSPACE: path.dirname(workspace),
    GITHUB_WORKSPACE: workspace,
  };
}

function workflowVariables({ github, record, event, machine }: Job): Environment {
  const eventFile = path.join(machine.temp, 'event.json');
  fs.writeFileSync(eventFile, JSON.stringify(event.payload));
  const isPull = event.name.startsWith('pull_request');
  return {
    GITHUB_ACTIONS: 'true',
    GITHUB_SERVER_URL: github.serverUrl,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_GRAPHQL_URL: `${github.apiUrl}/graphql`,
    GITHUB_REPOSITORY: github.repository,
    GITHUB_REPOSITORY_ID: String(idOf(github.repository)),
    GITHUB_REPOSITORY_OWNER: github.repository.replace(/\/.*/, ''),
    GITHUB_WORKFLOW: 'Plangate',
    GITHUB_JOB: 'plangate',
    GITHUB_ACTION: 'plangate',
    GITHUB_RUN_ID: String(record.id),
    GITHUB_RUN_NUMBER: String(record.id),
    GITHUB_RUN_ATTEMPT: String(record.attempt),
    GITHUB_RETENTION_DAYS: '90',
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: eventFile,
    GITHUB_ACTOR: event.actor,
    GITHUB_TRIGGERING_ACTOR: event.actor,
    GITHUB_REF: event.ref,
    GITHUB_SHA: github.origin.resolve(event.ref),
    GITHUB_BASE_REF: isPull ? github.origin.branches.base : '',
    GITHUB_HEAD_REF: isPull ? github.origin.branches.head : '',
    ACTIONS_RESULTS_URL: `${github.apiUrl}/`,
    ACTIONS_RUNTIME_TOKEN: runtimeToken(record.id),
  };
}

/** Built from scratch: of this process's own environment, only `PATH` reaches the action. */
export function jobEnvironment(job: Job): NodeJS.ProcessEnv {
  return { ...machineVariables(job.machine), ...workflowVariables(job), ...inputVariables(job), ...job.options.env };
}
