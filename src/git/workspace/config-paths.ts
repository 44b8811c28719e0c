const IGNORES_CASE = process.platform !== 'linux';
const CONFIG = /(?:^|\/)(?:\.claude(?:\/|$)|(?:\.mcp\.json|CLAUDE\.md|CLAUDE\.local\.md|AGENTS\.md)$)/u;
const CONFIG_IN_ANY_CASE = new RegExp(CONFIG, 'iu');
const INSTRUCTIONS = /(?:^|\/)(?:CLAUDE|CLAUDE\.local|AGENTS|\.claude\/rules\/.+)\.md$/su;

/** Whether Claude Code reads this path as configuration. `docs/agents.md` is only where the file system ignores case. */
export function isClaudeConfig(path: string, ignoreCase = IGNORES_CASE): boolean {
  return (ignoreCase ? CONFIG_IN_ANY_CASE : CONFIG).test(path);
}

/** Whether Claude Code loads this file as instructions, with all that it imports. */
export function isInstructions(path: string): boolean {
  return INSTRUCTIONS.test(path);
}

/** What instructions may pull in with `@path`. Taking too much does no harm, so Markdown around it is not parsed. */
export function importsIn(instructions: string): string[] {
  return [...instructions.matchAll(/(?<![\p{L}\p{N}])@(?![/~])((?:\\ |[^\s\\#])+)/gu)].flatMap(([, written = '']) => {
    const path = written.replaceAll('\\ ', ' ');
    return [path, path.replace(/[*`\]<|].*|[_~]+$/, '')].filter((each) => each !== '');
  });
}
