// The Git Data API: blobs, trees, commits and refs.
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { gitBytes } from '../../../src/rehearsal/plain-git.js';
import { whyRefused } from './push-rules.js';
import { errorReply, NOT_FOUND, type HttpReply } from '../../../src/rehearsal/local-github/reply.js';
import type { Call, Route } from './route.js';
import type { TestStore } from './store.js';

const NO_COMMIT = '0'.repeat(40);
const LARGEST_BLOB_BYTES = 40 * 2 ** 20;
const TOO_LARGE = "Sorry, your request timed out. It's likely that your input was too large to process.";

const id = z.string().regex(/^[0-9a-f]{40}$/);
const blobBody = z.object({ content: z.string(), encoding: z.enum(['utf-8', 'base64']).default('utf-8') });
const place = z.object({ path: z.string(), mode: z.enum(['100644', '100755', '120000', '160000']) });
const treeBody = z.object({
  base_tree: id.optional(),
  tree: z.array(z.union([place.extend({ content: z.string().min(1) }), place.extend({ sha: id.nullable() })])).min(1),
});
const commitBody = z.looseObject({ message: z.string(), tree: id, parents: z.array(id).default([]) });
const newRefBody = z.object({ ref: z.string().startsWith('refs/'), sha: id });
const moveBody = z.object({ sha: id, force: z.boolean().default(false) });

function run({ origin }: TestStore, args: string[], input: string | Buffer = ''): string {
  return gitBytes(origin.directory, args, Buffer.from(input)).toString().trim();
}

const commitAt = (store: TestStore, ref: string): string => run(store, ['for-each-ref', '--format=%(objectname)', ref]);
const refView = (ref: string, sha: string): object => ({ ref, object: { type: 'commit', sha } });

/** Git fails on an object that is not there, which is the client's mistake. */
function writing(answer: Route['answer']): Route {
  return {
    needs: ['contents', 'write'],
    answer(call) {
      try {
        return answer(call);
      } catch (error) {
        if (error instanceof z.ZodError) throw error;
        return errorReply(422, 'Object does not exist');
      }
    },
  };
}

/** Push protection looks at each upload, and does not say where in it the secret is. */
function secretIn({ protectedSecret }: TestStore, contents: readonly (string | Buffer)[]): HttpReply | undefined {
  const isFound = protectedSecret !== undefined && contents.some((content) => content.includes(protectedSecret));
  return isFound ? errorReply(422, 'Repository rule violations found\n\nSecret detected in content\n\n') : undefined;
}

function createBlob({ store, body }: Call): HttpReply {
  const { content, encoding } = blobBody.parse(body);
  const bytes = Buffer.from(content, encoding);
  if (bytes.length > LARGEST_BLOB_BYTES) return errorReply(422, 'Sorry, your input was too large to process.');
  return (
    secretIn(store, [bytes]) ?? { status: 201, json: { sha: run(store, ['hash-object', '-w', '--stdin'], bytes) } }
  );
}

function createTree({ store, body }: Call): HttpReply {
  const { base_tree, tree } = treeBody.parse(body);
  if (tree.length > store.mostTreeEntries) return errorReply(422, TOO_LARGE);
  const refusal = secretIn(
    store,
    tree.flatMap((entry) => ('content' in entry ? entry.content : [])),
  );
  if (refusal) return refusal;
  const contents = tree.map((entry, index) => {
    const file = path.join(store.origin.directory, `content-${index}`);
    fs.writeFileSync(file, 'content' in entry ? entry.content : '');
    return file;
  });
  const blobs = run(store, ['hash-object', '-w', '--no-filters', '--', ...contents]).split('\n');
  const lines = tree.map((entry, index) => {
    const sha = 'content' in entry ? blobs[index] : entry.sha;
    return `${sha ? `${entry.mode} ${sha}` : `0 ${NO_COMMIT}`}\t${entry.path}\0`;
  });
  run(store, ['read-tree', base_tree ?? '--empty']);
  run(store, ['update-index', '-z', '--index-info'], lines.join(''));
  return { status: 201, json: { sha: run(store, ['write-tree']) } };
}

function createCommit({ store, body }: Call): HttpReply {
  const { message, tree, parents, ...more } = commitBody.parse(body);
  const sha = run(store, ['commit-tree', tree, ...parents.flatMap((parent) => ['-p', parent])], message);
  const verified = store.token.login.endsWith('[bot]') && !(more.author ?? more.committer ?? more.signature);
  if (verified) store.signedCommits.add(sha);
  const verification = { verified, reason: verified ? 'valid' : 'unsigned' };
  return { status: 201, json: { sha, message, tree: { sha: tree }, verification } };
}

function setRef(store: TestStore, ref: string, from: string, sha: string): HttpReply {
  const refusal = whyRefused(store, ref, from, sha);
  if (refusal !== undefined) return errorReply(422, refusal);
  run(store, ['update-ref', ref, sha, from]);
  return { status: from === NO_COMMIT ? 201 : 200, json: refView(ref, sha) };
}

export const GIT_DATA_ROUTES: Readonly<Record<string, Route>> = {
  'POST /repos/{owner}/{repo}/git/blobs': writing(createBlob),
  'POST /repos/{owner}/{repo}/git/trees': writing(createTree),
  'POST /repos/{owner}/{repo}/git/commits': writing(createCommit),
  'GET /repos/{owner}/{repo}/git/ref/{ref}': {
    needs: ['contents', 'read'],
    answer({ store, params }) {
      const ref = `refs/${params.ref ?? ''}`;
      const sha = commitAt(store, ref);
      return sha ? { status: 200, json: refView(ref, sha) } : NOT_FOUND;
    },
  },
  'POST /repos/{owner}/{repo}/git/refs': writing(({ store, body }) => {
    const { ref, sha } = newRefBody.parse(body);
    return commitAt(store, ref) ? errorReply(422, 'Reference already exists') : setRef(store, ref, NO_COMMIT, sha);
  }),
  // It checks only for a fast-forward, and not where the caller thinks that the branch is.
  'PATCH /repos/{owner}/{repo}/git/refs/{ref}': writing(({ store, params, body }) => {
    const { sha, force } = moveBody.parse(body);
    const ref = `refs/${params.ref ?? ''}`;
    const from = commitAt(store, ref);
    if (!from) return errorReply(422, 'Reference does not exist');
    const dropsCommits = run(store, ['rev-list', '-1', from, `^${sha}`]) !== '';
    return dropsCommits && !force ? errorReply(422, 'Update is not a fast forward') : setRef(store, ref, from, sha);
  }),
};
