import { isUtf8 } from 'node:buffer';
import * as z from 'zod/mini';
import type { CommitContents, TreeEdit } from '../core/change.js';
import { Failure } from '../core/failure.js';
import type { Client } from './client.js';

// Commits through the Git Data API. GitHub signs those that an app makes with no author, committer or signature.

/** GitHub times out on a larger tree, and counts each request against a limit of 80 a minute. */
const BATCH = { edits: 100, bytes: 1_000_000 };
const TOO_LARGE = /too large|timed out|kept failing/i;
const NEEDS = 'contents: write';

const shaSchema = z.object({ sha: z.string().check(z.regex(/^[0-9a-f]{40}$/)) });
const commitSchema = z.extend(shaSchema, { tree: shaSchema, verification: z.object({ verified: z.boolean() }) });
const refSchema = z.object({ object: shaSchema });

type Mode = '100644' | '100755' | '120000' | '160000';
type ApiTreeEntry = { path: string; mode: Mode; type: 'blob' | 'commit' } & (
  { sha: string | null } | { content: string }
);

function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/** A file that makes way for a folder, or the reverse, is deleted in an earlier request than the one that adds that. */
function inBatches(edits: readonly TreeEdit[]): TreeEdit[][] {
  const written = edits.filter(({ id }) => id !== undefined);
  const files = new Set(written.map(({ path }) => path));
  const folders = new Set(written.flatMap(({ path }) => foldersOf(path)));
  const isInTheWay = ({ path }: TreeEdit): boolean =>
    folders.has(path) || foldersOf(path).some((each) => files.has(each));
  const deleted = edits.filter(({ id }) => id === undefined);

  return [deleted.filter(isInTheWay), [...written, ...deleted.filter((edit) => !isInTheWay(edit))]].flatMap((group) => {
    const batches: TreeEdit[][] = [];
    let bytes = 0;
    for (const edit of group) {
      const last = batches.at(-1);
      bytes += edit.newBytes ?? 0;
      if (last && last.length < BATCH.edits && bytes <= BATCH.bytes) {
        last.push(edit);
      } else {
        batches.push([edit]);
        bytes = edit.newBytes ?? 0;
      }
    }
    return batches;
  });
}

/** Text travels inside the tree's request. Anything else takes a request of its own. */
function isInlineText(content: Buffer): boolean {
  return content.length > 0 && content.length <= BATCH.bytes && !content.includes(0) && isUtf8(content);
}

async function toEntries(
  client: Client,
  batch: TreeEdit[],
  contents: CommitContents,
  sent: Set<string>,
): Promise<ApiTreeEntry[]> {
  const { octokit, repository } = client;
  const blobs = await contents.readBlobs(batch.flatMap(({ id, newBytes }) => (id && newBytes !== undefined ? id : [])));
  const entries: ApiTreeEntry[] = [];
  for (const { path, mode, id } of batch) {
    const place = { path, mode: mode as Mode, type: mode === '160000' ? 'commit' : 'blob' } as const;
    const content = id === undefined || sent.has(id) ? undefined : blobs.get(id);
    if (content && isInlineText(content)) {
      entries.push({ ...place, content: content.toString() });
      continue;
    }
    if (id !== undefined && content) {
      await client.call({ doing: 'upload a file', needs: NEEDS }, () =>
        octokit.git.createBlob({ ...repository, content: content.toString('base64'), encoding: 'base64' }),
      );
      sent.add(id);
    }
    entries.push({ ...place, sha: id ?? null });
  }
  return entries;
}

/** How much GitHub takes at once also depends on the repository, so entries that are too much go in two halves. */
async function editTree(client: Client, base: string, entries: ApiTreeEntry[]): Promise<string> {
  const { octokit, repository } = client;
  try {
    const { data } = await client.call({ doing: 'upload the changes', needs: NEEDS }, () =>
      octokit.git.createTree({ ...repository, base_tree: base, tree: entries }),
    );
    return shaSchema.parse(data).sha;
  } catch (error) {
    if (entries.length === 1 || !(error instanceof Failure) || !TOO_LARGE.test(error.message)) throw error;
    const half = entries.length >> 1;
    return editTree(client, await editTree(client, base, entries.slice(0, half)), entries.slice(half));
  }
}

/** Makes the commit again on GitHub, on no branch. Repeating any of this leaves only objects that nothing names. */
export async function createCommit(
  client: Client,
  contents: CommitContents,
): Promise<{ sha: string; tree: string; isSigned: boolean }> {
  const { octokit, repository } = client;
  const { message, parents } = contents;
  const sent = new Set<string>();
  let tree = contents.baseTree;
  for (const batch of inBatches(contents.edits)) {
    tree = await editTree(client, tree, await toEntries(client, batch, contents, sent));
  }
  const { data } = await client.call({ doing: 'make a signed commit', needs: NEEDS }, () =>
    octokit.git.createCommit({ ...repository, message, parents, tree }),
  );
  const made = commitSchema.parse(data);
  return { sha: made.sha, tree: made.tree.sha, isSigned: made.verification.verified };
}

/**
 * Moves the branch from `expected`, or creates it if that is `undefined`. False if it is somewhere else. GitHub checks
 * only for a fast-forward, which would also undo someone's reset of the branch, so each try looks first.
 */
export function moveBranch(
  client: Client,
  branch: string,
  expected: string | undefined,
  sha: string,
): Promise<boolean> {
  const { octokit, repository } = client;
  const ref = `heads/${branch}`;
  const purpose = { doing: 'push to the branch', needs: NEEDS } as const;
  const look = (): Promise<string | undefined> =>
    client.call<string | undefined>({ ...purpose, on: { 404: () => undefined } }, async () => {
      return refSchema.parse((await octokit.git.getRef({ ...repository, ref })).data).object.sha;
    });
  return client.call(purpose, async () => {
    if (expected === undefined) {
      await octokit.git.createRef({ ...repository, ref: `refs/${ref}`, sha });
      return true;
    }
    const now = await look();
    if (now !== expected) return now === sha;
    await octokit.git.updateRef({ ...repository, ref, sha, force: false });
    return true;
  });
}
