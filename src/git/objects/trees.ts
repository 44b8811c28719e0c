import path from 'node:path';
import type { Git } from '../git.js';
import { objectId } from '../names.js';
import { joinRecords, type RawPath, splitRecords } from '../paths.js';

export const REGULAR = '100644';
export const EXECUTABLE = '100755';
export const SYMLINK = '120000';
export const SUBMODULE = '160000';

export const EMPTY_BLOB = 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391';
export const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';

export interface Entry {
  mode: string;
  id: string;
}

/** Every file of a tree, at any depth. */
export type Listing = ReadonlyMap<RawPath, Entry>;
/** What paths should hold. `undefined` removes one. */
export type Edits = ReadonlyMap<RawPath, Entry | undefined>;

export interface Difference {
  path: RawPath;
  before: Entry | undefined;
  after: Entry | undefined;
}

export function isRegular(entry: Entry | undefined): entry is Entry {
  return entry?.mode.startsWith('100') ?? false;
}

export function isSame(a: Entry | undefined, b: Entry | undefined): boolean {
  return a?.id === b?.id && a?.mode === b?.mode;
}

/**
 * An index entry replaces whatever is in its way, be that a file where it needs a folder or the reverse.
 * An index with cached file times needs its `workTree`, or git forgets edits made in the second it was last written.
 */
export async function editIndex(git: Git, index: string, edits: Edits, workTree?: string): Promise<void> {
  if (edits.size === 0) return;
  const removals = [...edits].filter(([, entry]) => !entry).map(([file]) => `0 ${'0'.repeat(40)}\t${file}`);
  const additions = [...edits].flatMap(([file, entry]) => (entry ? [`${entry.mode} ${entry.id}\t${file}`] : []));
  const input = joinRecords([...removals, ...additions]);
  await git.run(['update-index', '-z', '--index-info'], { index, workTree, input });
}

const KEPT_ANSWERS = 4;

/** A run asks about the same few commits again and again. A failure is not kept: the commit may yet be fetched. */
function remembered<T>(answers: Map<string, Promise<T>>, key: string, ask: () => Promise<T>): Promise<T> {
  const answer = answers.get(key) ?? ask();
  answers.delete(key);
  answers.set(key, answer);
  answer.catch(() => answers.delete(key));
  for (const oldest of [...answers.keys()].slice(0, -KEPT_ANSWERS)) answers.delete(oldest);
  return answer;
}

/** Reads, compares and makes trees. */
export class Trees {
  private readonly listings = new Map<string, Promise<Listing>>();
  private readonly comparisons = new Map<string, Promise<Difference[]>>();

  constructor(private readonly git: Git) {}

  list(treeish: string): Promise<Listing> {
    return remembered(this.listings, treeish, () => this.read(treeish));
  }

  differences(from: string, to: string): Promise<readonly Difference[]> {
    return from === to ? Promise.resolve([]) : remembered(this.comparisons, from + to, () => this.compare(from, to));
  }

  private async compare(from: string, to: string): Promise<Difference[]> {
    const records = splitRecords(await this.git.run(['diff-tree', '-r', '-z', objectId(from), objectId(to)]));
    const entry = (mode = '', id = ''): Entry | undefined => (mode === '000000' ? undefined : { mode, id });
    const differences: Difference[] = [];
    for (let at = 0; at < records.length; at += 2) {
      const [oldMode, newMode, oldId, newId] = (records[at] ?? '').slice(1).split(' ');
      differences.push({ path: records[at + 1] ?? '', before: entry(oldMode, oldId), after: entry(newMode, newId) });
    }
    return differences;
  }

  edit(treeish: string, edits: Edits): Promise<string> {
    return this.git.withScratch(async (scratch) => {
      const index = path.join(scratch, 'index');
      await this.git.run(['read-tree', objectId(treeish)], { index });
      await editIndex(this.git, index, edits);
      return this.git.line(['write-tree'], { index });
    });
  }

  private async read(treeish: string): Promise<Listing> {
    const listing = new Map<RawPath, Entry>();
    for (const record of splitRecords(await this.git.run(['ls-tree', '-r', '-z', objectId(treeish)]))) {
      const tab = record.indexOf('\t');
      listing.set(record.slice(tab + 1), { mode: record.slice(0, 6), id: record.slice(tab - 40, tab) });
    }
    return listing;
  }
}
