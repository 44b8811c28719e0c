import type { Inputs } from '../inputs/inputs.js';
import { buildConfiguration, type Configuration, type Source } from '../claude/settings/configuration.js';
import { Failure } from '../core/failure.js';
import type { Repository } from '../git/repository.js';
import { clip, code } from '../text/escape.js';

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
    `The input \`${name}\` is ${code(clip(value, 200))}, and the base branch has no such file. Use a JSON object, or the path of a file that is committed there.`,
  );
}

/** Claude's settings and MCP servers, from the base branch and the inputs. */
export async function readClaudeConfiguration(
  repository: Repository,
  base: string,
  inputs: Pick<Inputs, 'settings' | 'mcpConfig'>,
): Promise<Configuration> {
  const [texts, inputSettings, inputMcp] = await Promise.all([
    repository.readFiles(base, BASE_FILES),
    fromInput(repository, base, 'settings', inputs.settings),
    fromInput(repository, base, 'mcp-config', inputs.mcpConfig),
  ]);
  const [baseSettings, baseLocalSettings, baseMcp] = BASE_FILES.map((file, index) => {
    const text = texts[index];
    return text === undefined ? undefined : { label: `\`${file}\` on the base branch`, text };
  });
  return buildConfiguration({ baseSettings, baseLocalSettings, inputSettings, baseMcp, inputMcp });
}
