import { posix } from 'node:path';
import type { SkippedInstructions } from '../core/instructions.js';
import { Symlinks } from './objects/symlinks.js';
import { fromRaw, type RawPath, toRaw } from './paths.js';
import type { Repository } from './repository.js';
import { importsIn, isClaudeConfig, isInstructions } from './workspace/config-paths.js';
import { findConfigPaths } from './workspace/overlay.js';

// Instructions can import an ordinary file, such as README.md, or be a link to one. In the working tree that file is the
// pull request's. So where the pull request changes it, Claude Code must skip it, and be given the base branch's text.
// That goes in the system prompt, which is fixed when a session begins, and which subagents do not get.

export async function findSkippedInstructions(
  repository: Repository,
  base: string,
  head: string,
): Promise<SkippedInstructions[]> {
  const { git, trees } = repository;
  const [files, differences] = await Promise.all([trees.list(base), trees.differences(base, head)]);
  const { isConfig } = await findConfigPaths(repository, files);
  const changed = new Set(differences.map(({ path }) => path).filter((path) => !isConfig(path)));
  const symlinks = new Symlinks(git, files);
  const skipped: SkippedInstructions[] = [];
  const seen = new Set<RawPath>();
  // `.claude/rules` can be a link to a folder of any name.
  const isLinked = (path: RawPath): boolean => path.endsWith('.md') && isConfig(path) && !isClaudeConfig(fromRaw(path));
  const roots = changed.size > 0 ? [...files.keys()].filter((path) => isInstructions(path) || isLinked(path)) : [];

  for (let due = roots.map((path) => ({ path, isInSkipped: false })); due.length > 0;) {
    const texts = await repository.readFiles(
      base,
      due.map(({ path }) => fromRaw(path)),
    );
    const next: typeof due = [];
    for (const [index, { path, isInSkipped }] of due.entries()) {
      if (seen.has(path)) continue;
      seen.add(path);
      const { target, visited } = await symlinks.follow(path);
      const baseText = texts[index];
      if (target === undefined) continue;
      // Claude Code does not follow the imports of a file that it skips.
      const isSkipped = visited.some((step) => changed.has(step)) || (isInSkipped && baseText !== undefined);
      if (isSkipped) skipped.push({ paths: [...new Set([target, path])].map(fromRaw), baseText });
      const folders = new Set([path, target].map((each) => posix.dirname(each)));
      for (const name of importsIn(baseText ?? '')) {
        for (const folder of folders) next.push({ path: posix.join(folder, toRaw(name)), isInSkipped: isSkipped });
      }
    }
    due = next;
  }
  return skipped;
}
