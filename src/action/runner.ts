import fs from 'node:fs';
import path from 'node:path';
import { getInput } from '@actions/core';
import { context } from '@actions/github';
import * as z from 'zod/mini';
import { Failure } from '../core/failure.js';
import type { Environment } from '../core/log.js';
import { ownFiles } from './runner-files.js';
import { tempDirectory } from './start.js';

/** The machine and the workflow run. */
export interface Runner {
  event: { name: string; payload: unknown };
  owner: string;
  repo: string;
  repositoryId: number;
  repositorySizeKb?: number;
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
  ownFiles: string[];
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

const eventSchema = z.object({
  repository: z.object({ id: z.int(), size: z.catch(z.optional(z.number()), undefined) }),
});

export function readInput(name: string): string {
  return getInput(name);
}

export function readEnvironment(): Environment {
  return Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
}

/** Their runners pass for GitHub's. Forgejo's also sets Gitea's variable. */
function refuseOtherForges(env: Environment): void {
  const forge = env.FORGEJO_ACTIONS || env.FORGEJO_SERVER_URL ? 'Forgejo' : env.GITEA_ACTIONS && 'Gitea';
  if (!forge) return;
  throw new Failure(
    'unsupported-runner',
    `Plangate does not run on ${forge}. Its Markdown can hide words of a plan from whoever approves it, and its API ` +
      "answers some of GitHub's requests differently. Use the action on GitHub only.",
  );
}

export function readRunner(env: Environment): Runner {
  if (process.platform === 'win32') {
    throw new Failure('unsupported-runner', 'Plangate does not run on Windows. Use `runs-on: ubuntu-latest`.');
  }
  refuseOtherForges(env);
  const repository = eventSchema.safeParse(context.payload).data?.repository;
  // nektos/act leaves this variable out.
  const repositoryId = env.GITHUB_REPOSITORY_ID || repository?.id.toString();
  const parsed = variablesSchema.safeParse({ ...env, GITHUB_REPOSITORY_ID: repositoryId });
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
    repositorySizeKb: repository?.size,
    apiUrl: context.apiUrl,
    serverUrl: context.serverUrl,
    runId: parsed.data.GITHUB_RUN_ID,
    runAttempt: parsed.data.GITHUB_RUN_ATTEMPT,
    workspace: parsed.data.GITHUB_WORKSPACE,
    tempDir: tempDirectory(),
    toolCache: parsed.data.RUNNER_TOOL_CACHE,
    isHosted: env.RUNNER_ENVIRONMENT === 'github-hosted',
    bundleFolder,
    ownFiles: ownFiles(env, bundleFolder),
    hasArtifacts: Boolean(env.ACTIONS_RESULTS_URL) && /^github\.com$|\.ghe\.com$|\.localhost$/.test(host),
    retentionDays: parsed.data.GITHUB_RETENTION_DAYS,
    env,
  };
}
