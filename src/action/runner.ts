import fs from 'node:fs';
import path from 'node:path';
import { context } from '@actions/github';
import * as z from 'zod/mini';
import { Failure } from '../core/failure.js';
import type { Environment } from '../core/log.js';
import { tempDirectory } from './start.js';

/** The machine and the workflow run. */
export interface Runner {
  event: { name: string; payload: unknown };
  owner: string;
  repo: string;
  repositoryId: number;
  apiUrl: string;
  serverUrl: string;
  runId: number;
  runAttempt: number;
  workspace: string;
  tempDir: string;
  toolCache: string;
  /** GitHub made the machine for this job. */
  isHosted: boolean;
  bundleFolder: string;
  /** Where the runner keeps itself, its command files, actions and other repositories' workspaces. */
  ownFolders: string[];
  /** GitHub Enterprise Server has no artifact service that the client will talk to. */
  hasArtifacts: boolean;
  /** The longest that the repository keeps an artifact. */
  retentionDays: number;
  env: Environment;
}

const id = z.pipe(z.string().check(z.regex(/^\d+$/)), z.transform(Number));

const variablesSchema = z.object({
  GITHUB_REPOSITORY: z.string(),
  GITHUB_REPOSITORY_ID: id,
  GITHUB_RUN_ID: id,
  GITHUB_RUN_ATTEMPT: id,
  GITHUB_RETENTION_DAYS: z.catch(id.check(z.positive()), 90),
  GITHUB_WORKSPACE: z.string(),
  RUNNER_TOOL_CACHE: z.string(),
});

export function readEnvironment(): Environment {
  return Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
}

function ownFolders(env: Environment, bundleFolder: string): string[] {
  const temp = tempDirectory();
  const commandFiles = ['ENV', 'PATH', 'OUTPUT', 'STATE', 'STEP_SUMMARY'].flatMap(
    (name) => env[`GITHUB_${name}`] ?? [],
  );
  return [
    temp,
    ...[...commandFiles, bundleFolder].map((file) => path.dirname(file)),
    // On a real runner, `_temp` and `_actions` share a folder with every workspace, and Node is in `externals`.
    ...(path.basename(temp) === '_temp' ? [path.dirname(temp)] : []),
    ...(/^(.+)\/externals[^/]*\/node\w*\/bin\/node$/.exec(process.execPath)?.slice(1) ?? []),
  ];
}

export function readRunner(env: Environment): Runner {
  if (process.platform === 'win32') {
    throw new Failure('unsupported-runner', 'Plangate does not run on Windows. Use `runs-on: ubuntu-latest`.');
  }
  const parsed = variablesSchema.safeParse(env);
  if (!parsed.success) {
    const names = parsed.error.issues.map(({ path }) => `\`${String(path[0])}\``).join(', ');
    throw new Failure('unsupported-runner', `The runner did not set ${names}. Run Plangate as a step of a workflow.`);
  }
  const bundleFolder = path.dirname(fs.realpathSync(process.argv[1] ?? '.'));
  const host = new URL(context.serverUrl).hostname;
  return {
    event: { name: context.eventName, payload: context.payload },
    ...context.repo,
    repositoryId: parsed.data.GITHUB_REPOSITORY_ID,
    apiUrl: context.apiUrl,
    serverUrl: context.serverUrl,
    runId: parsed.data.GITHUB_RUN_ID,
    runAttempt: parsed.data.GITHUB_RUN_ATTEMPT,
    workspace: parsed.data.GITHUB_WORKSPACE,
    tempDir: tempDirectory(),
    toolCache: parsed.data.RUNNER_TOOL_CACHE,
    isHosted: env.RUNNER_ENVIRONMENT === 'github-hosted',
    bundleFolder,
    ownFolders: ownFolders(env, bundleFolder),
    hasArtifacts: Boolean(env.ACTIONS_RESULTS_URL) && /^github\.com$|\.ghe\.com$|\.localhost$/.test(host),
    retentionDays: parsed.data.GITHUB_RETENTION_DAYS,
    env,
  };
}

/** Aborts when the runner cancels the job. From then, there are 7.5 s to save the work, and then the post step. */
export function watchForCancellation(): AbortSignal {
  const controller = new AbortController();
  const cancel = (): void => controller.abort(new Failure('cancelled', 'The run was cancelled.'));
  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  return controller.signal;
}
