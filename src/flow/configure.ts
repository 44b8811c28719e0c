import { buildConfiguration, type Source } from '../claude/settings/configuration.js';
import { checkCanExecute } from '../claude/settings/preflight.js';
import type { Claude } from '../claude/run/run.js';
import { Failure } from '../core/failure.js';
import type { Repository } from '../git/repository.js';
import { clip, code } from '../text/escape.js';
import type { Context } from './context.js';

const BASE_FILES = ['.claude/settings.json', '.claude/settings.local.json', '.mcp.json'];

async function fromInput(
  repository: Repository,
  base: string,
  name: string,
  value?: string,
): Promise<Source | undefined> {
  if (value === undefined) return undefined;
  if (/^[{[]|\n/.test(value)) return { label: `the \`${name}\` input`, text: value };
  const text = await repository.readFile(base, value.replace(/^\.\//, ''));
  if (text !== undefined) return { label: `the \`${name}\` input (${code(value)})`, text };
  throw new Failure(
    'invalid-input',
    `The input \`${name}\` is ${code(clip(value, 200))}, and the base branch has no such file. Use a JSON object, or the path of a file that is merged there.`,
  );
}

/** Claude as the base branch and the inputs configure it. Fails now if a plan could not be executed later. */
export async function configureClaude(context: Context, repository: Repository, base: string): Promise<Claude> {
  const { inputs, workshop, runner, credentials, log } = context;
  const [texts, inputSettings, inputMcp] = await Promise.all([
    repository.readFiles(base, BASE_FILES),
    fromInput(repository, base, 'settings', inputs.settings),
    fromInput(repository, base, 'mcp-config', inputs.mcpConfig),
  ]);
  const [baseSettings, baseLocalSettings, baseMcp] = BASE_FILES.map((file, index) => {
    const text = texts[index];
    return text === undefined ? undefined : { label: `\`${file}\` on the base branch`, text };
  });
  const configuration = buildConfiguration({ baseSettings, baseLocalSettings, inputSettings, baseMcp, inputMcp });
  const { env } = workshop;
  checkCanExecute(configuration, inputs.permissionMode, env);
  return {
    executable: await workshop.executable(),
    workspace: runner.workspace,
    env,
    credential: credentials.claude,
    configuration,
    log,
  };
}
