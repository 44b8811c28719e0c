import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Repository, type RepositoryOptions } from '../../src/git/repository.js';
import { Worktree } from '../../src/git/workspace/worktree.js';
import { plannedPaths } from '../../src/plan/scope.js';
import type { Files } from '../../src/rehearsal/origin.js';
import { gitBytes, plainGitEnvironment } from '../../src/rehearsal/plain-git.js';
import { TestOrigin } from '../support/origin.js';

export const AUTHOR = { name: 'Plangate', email: 'plangate@example.com' };
export const EVERYTHING = { ...plannedPaths(['**']), names: () => true };
export const NOTHING = plannedPaths([]);

const roots: string[] = [];
afterEach(() => roots.splice(0).forEach((root) => fs.rmSync(root, { recursive: true, force: true })));

export function temporaryFolder() {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-git-')));
  roots.push(root);
  return root;
}

/** One runner: a workspace, and a place for the private directory. */
export class Machine {
  readonly root = temporaryFolder();
  readonly workspace = path.join(this.root, 'workspace');
  readonly directory = path.join(this.root, 'private');
  readonly warnings: string[] = [];
  readonly url: string;

  constructor(readonly origin: TestOrigin) {
    this.url = pathToFileURL(origin.directory).href;
    fs.mkdirSync(this.workspace);
  }

  open(options: Partial<RepositoryOptions> = {}) {
    const { directory, workspace, url } = this;
    const log = {
      info: () => undefined,
      warning: (text: string) => void this.warnings.push(text),
      group: <T>(_: string, work: () => Promise<T>) => work(),
    };
    const env = { PATH: process.env.PATH ?? '' };
    return Repository.open({ directory, workspace, url, token: 'unused', env, log, ...options });
  }

  /** A set-up step, or Claude's shell. */
  sh(script: string, env = {}) {
    const options = { cwd: this.workspace, env: { ...plainGitEnvironment(), ...env }, stdio: 'pipe' } as const;
    return execFileSync('sh', ['-ec', script], options).toString().trimEnd();
  }

  /** What actions/checkout leaves. */
  actionsCheckout(ref = 'refs/heads/main') {
    this.origin.refreshPullRefs();
    this.sh(`git init -q; git remote add origin ${this.url}`);
    this.sh(`git fetch -q --depth=1 origin ${ref}; git checkout -q FETCH_HEAD`);
  }

  async checkOut({
    env,
    ...options
  }: Partial<Parameters<typeof Worktree.checkOut>[1]> & { env?: RepositoryOptions['env'] } = {}) {
    const repository = await this.open(env && { env });
    const revisions = await repository.fetch(this.origin.head, 'main');
    const view = { base: revisions.base, baseBranch: 'main' };
    const { worktree, findings } = await Worktree.checkOut(repository, { revisions, baseBranch: 'main', ...options });
    const commit = (tree: string, ...parents: string[]) =>
      repository.commit({
        tree,
        parents: parents.length > 0 ? parents : [revisions.head],
        message: 'Work',
        author: AUTHOR,
      });
    const snapshot = (plan = NOTHING) => worktree.snapshot(plan);
    const treeOf = async (plan = NOTHING) => (await snapshot(plan)).tree;
    /** What a snapshot changes: each path's new text, or null. */
    const changes = async (plan = NOTHING) => this.compare(revisions.head, await treeOf(plan));
    const leave = (left: string) => Worktree.leave(repository, { ...view, commit: left });
    return { repository, revisions, worktree, findings, commit, snapshot, treeOf, changes, leave };
  }

  privateGit(...args: string[]) {
    return gitBytes(this.directory, args).toString('latin1');
  }

  compare(from: string, to: string) {
    const records = [...this.privateGit('diff-tree', '-r', '-z', from, to).matchAll(/ (\w{40}) (\w)\0([^\0]+)\0/g)];
    return Object.fromEntries(
      records.map(([, id, status, file]) => [file, status === 'D' ? null : this.privateGit('cat-file', 'blob', id!)]),
    );
  }

  /** The workspace's files and symlinks. */
  disk(folder = ''): Files {
    const entries = fs.readdirSync(path.join(this.workspace, folder), { withFileTypes: true });
    return Object.fromEntries(
      entries.flatMap((entry) => {
        const file = path.join(folder, entry.name);
        const full = path.join(this.workspace, file);
        if (entry.name === '.git') return [];
        if (entry.isDirectory()) return Object.entries(this.disk(file));
        return [[file, entry.isSymbolicLink() ? { symlink: fs.readlinkSync(full) } : fs.readFileSync(full, 'utf8')]];
      }),
    );
  }
}

export function setUp(baseFiles: Files = { 'a.txt': 'a\n' }, prFiles: Files = { 'pr.txt': 'pr\n' }) {
  const branches = { default: 'main', base: 'main', head: 'feature' };
  return new Machine(new TestOrigin(temporaryFolder(), branches, 7, { baseFiles, prFiles }));
}

/** Adds empty commits to a branch of the origin. */
export function addCommits(origin: TestOrigin, branch: string, count: number) {
  const commits = Array.from({ length: count }, (_, at) => {
    const from = at === 0 ? `from refs/heads/${branch}^0\n` : '';
    const time = Math.floor(Date.now() / 1000);
    return `commit refs/heads/${branch}\ncommitter A <a@example.com> ${time} +0000\ndata <<.\n${branch}\n.\n${from}`;
  });
  gitBytes(origin.directory, ['fast-import', '--quiet'], Buffer.from(commits.join('')));
}
