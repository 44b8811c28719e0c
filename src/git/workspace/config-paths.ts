const CONFIG = /(?:^|\/)(?:\.claude(?:\/|$)|(?:\.mcp\.json|CLAUDE\.md|CLAUDE\.local\.md|AGENTS\.md)$)/u;
const CONFIG_IN_ANY_CASE = new RegExp(CONFIG, 'iu');

/** Whether Claude Code reads this path as configuration. `docs/agents.md` is only where the file system ignores case. */
export function isClaudeConfig(path: string, ignoreCase: boolean): boolean {
  return (ignoreCase ? CONFIG_IN_ANY_CASE : CONFIG).test(path);
}

export function isProse(path: string): boolean {
  return /\.(?:md|markdown|mdc|mdx|rst|txt)$/i.test(path);
}

/** The prose that instructions pull in with `@path`. Code and manifests are left out: they must stay the branch's. */
export function proseImports(instructions: string): string[] {
  const outsideCode = instructions.split('`').filter((_, index) => index % 2 === 0);
  return outsideCode
    .flatMap((text) => [...text.matchAll(/(?<=^|\s)@([^\s#]+)/g)].map(([, path = '']) => path))
    .filter(isProse);
}
