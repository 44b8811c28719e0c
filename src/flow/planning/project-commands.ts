import type { Repository } from '../../git/repository.js';
import { expandCommand, filesOfCommand, namedCommands, type ProjectCommand } from '../../plan/project-commands.js';

const MOST_COMMANDS = 5;

/** The base branch's commands and skills that these requests name. */
export async function readProjectCommands(
  repository: Repository,
  base: string,
  requests: readonly (string | undefined)[],
): Promise<ProjectCommand[]> {
  const named = [...new Set(requests)].flatMap((request) => namedCommands(request ?? ''));
  if (named.length === 0) return [];
  const inFolder = (await repository.listFiles(base)).filter((file) => file.startsWith('.claude/commands/'));
  const found: ProjectCommand[] = [];
  for (const each of named) {
    const files = filesOfCommand(each.name, inFolder);
    const texts = await repository.readFiles(base, files);
    const index = texts.findIndex((text) => text !== undefined);
    if (index >= 0) found.push(expandCommand(each, files[index] ?? '', texts[index] ?? ''));
    if (found.length === MOST_COMMANDS) break;
  }
  return found;
}
