import type { CommitContents, TreeEdit } from '../../core/change.js';
import type { Git } from '../git.js';
import { objectId } from '../names.js';
import { fromRaw, toRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import { readObjects } from './objects.js';
import { type Difference, SUBMODULE } from './trees.js';

async function sizesOf(git: Git, ids: readonly string[]): Promise<Map<string, number>> {
  const input = ids.map((id) => `${id}\n`).join('');
  const lines = (await git.line(['cat-file', '--batch-check=%(objectsize)'], { input })).split('\n');
  return new Map(ids.map((id, index) => [id, Number(lines[index])]));
}

export async function contentsOf({ git, trees }: Repository, commit: string): Promise<CommitContents> {
  const text = (await git.run(['cat-file', 'commit', objectId(commit)])).toString();
  const headers = text.slice(0, text.indexOf('\n\n'));
  const parents: string[] = headers.match(/(?<=^parent )\w+$/gm) ?? [];

  // A merge is often much nearer to its second parent.
  const sides: { parent: string; differences: readonly Difference[] }[] = [];
  const known = new Set<string>();
  for (const parent of parents) {
    sides.push({ parent, differences: await trees.differences(parent, commit) });
    for (const { id } of (await trees.list(parent)).values()) known.add(id);
  }
  const { parent, differences } = sides.reduce((a, b) => (b.differences.length < a.differences.length ? b : a));

  const fresh = differences.flatMap(({ after }) =>
    after && after.mode !== SUBMODULE && !known.has(after.id) ? after.id : [],
  );
  const sizes = await sizesOf(git, fresh);
  const toEdit = ({ path, before, after }: Difference): TreeEdit =>
    after
      ? { path: fromRaw(path), ...after, newBytes: sizes.get(after.id) }
      : { path: fromRaw(path), mode: before?.mode ?? '' };
  return {
    message: text.slice(headers.length).trim(),
    parents,
    tree: /^tree (\w+)/.exec(headers)?.[1] ?? '',
    baseTree: await git.line(['rev-parse', `${objectId(parent)}^{tree}`]),
    edits: differences.map(toEdit),
    oddPaths: differences.flatMap(({ path }) => (toRaw(fromRaw(path)) === path ? [] : fromRaw(path))),
    readBlobs: (ids) => readObjects(git, ids),
  };
}
