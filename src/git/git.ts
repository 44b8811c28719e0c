import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import type { Environment } from '../core/log.js';
import { sendSignal } from '../system/processes.js';
import { findGit, findProgram, isolatedEnvironment } from './environment.js';
import { Folder } from './folder.js';

const CONFIG = `[core]
\trepositoryFormatVersion = 0
\tbare = true
\thooksPath = /dev/null
\tfsync = none
\tcommitGraph = false
\tuntrackedCache = false
\tsafecrlf = false
\tquotePath = false
\tprecomposeUnicode = true
[fetch]
\tunpackLimit = 1
[gc]
\tauto = 0
[maintenance]
\tauto = false
[http]
\tlowSpeedLimit = 1
\tlowSpeedTime = 120
[protocol]
\tversion = 2
`;
/** A file whose content is not at hand stays a pointer. */
export const LFS_FILTER = `[filter "lfs"]
\tprocess = git-lfs filter-process
\trequired = true
[lfs]
\trepositoryformatversion = 0
\tskipdownloaderrors = true
`;
/** Only `Remote` names a server, so a pull request's `.lfsconfig` cannot. */
const NO_LFS_SERVER = '\turl = file:///dev/null\n\tlocksverify = false\n';
/** What else in a git directory can change how a command behaves. */
const FOREIGN_FILES = ['commondir', 'index', 'info', 'objects/info/alternates'];
const MAX_STDERR = 16_000;

export interface CommandOptions {
  input?: Buffer | string | Readable;
  /** An index file. There is no default one. */
  index?: string;
  workTree?: string;
  env?: Environment;
  signal?: AbortSignal;
}

export interface Exit {
  /** -1 after a signal. */
  code: number;
  stderr: string;
}

function failed(args: readonly string[], exit: Exit): Error {
  return new Error(`git ${args[0] ?? ''} ended with ${exit.code}: ${exit.stderr}`);
}

/** Runs git on Plangate's private directory, under no configuration but the above. */
export class Git {
  readonly files: Folder;
  readonly hasLfs: boolean;
  private readonly executable: string;
  private readonly config: string;
  private env: Environment;

  constructor(directory: string, workspace: string, env: Environment) {
    this.executable = findGit(env, workspace);
    this.hasLfs = findProgram('git-lfs', env, workspace) !== undefined;
    this.env = { ...isolatedEnvironment(env, workspace), GIT_DIR: directory };
    this.config = CONFIG + (this.hasLfs ? LFS_FILTER + NO_LFS_SERVER : '');
    fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
    this.files = new Folder(directory);
    for (const folder of ['objects/pack', 'refs', 'scratch']) this.files.makeDirectory(folder);
    // Left by an action that was killed during a fetch.
    this.files.remove('shallow.lock');
  }

  /** The same git, which can also read the objects in this folder. Nothing that it writes may be pushed. */
  alsoReading(objects: string): Git {
    const reader = Object.create(this) as Git;
    reader.env = { ...this.env, GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(objects) };
    return reader;
  }

  async isAncestor(ancestor: string, commit: string): Promise<boolean> {
    return ancestor === commit || (await this.attempt(['merge-base', '--is-ancestor', ancestor, commit])).code === 0;
  }

  /** The output of a command that must succeed. */
  async run(args: readonly string[], options: CommandOptions = {}): Promise<Buffer> {
    const result = await this.attempt(args, options);
    if (result.code !== 0) throw failed(args, result);
    return result.stdout;
  }

  async line(args: readonly string[], options: CommandOptions = {}): Promise<string> {
    return (await this.run(args, options)).toString().trim();
  }

  /** For a command whose failure is an answer. */
  async attempt(args: readonly string[], options: CommandOptions = {}): Promise<Exit & { stdout: Buffer }> {
    const { output, exit } = this.start(args, options);
    const [chunks, ended] = await Promise.all([output.toArray() as Promise<Buffer[]>, exit]);
    return { ...ended, stdout: Buffer.concat(chunks) };
  }

  /** The output as it comes. Leaving the loop early closes the pipe, which ends git. */
  async *stream(args: readonly string[], options: CommandOptions = {}): AsyncGenerator<Buffer> {
    const { output, exit } = this.start(args, options);
    yield* output as AsyncIterable<Buffer>;
    const ended = await exit;
    if (ended.code !== 0) throw failed(args, ended);
  }

  /** Lends `work` an empty folder. */
  async withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = fs.mkdtempSync(path.join(this.files.root, 'scratch', 'tmp-'));
    try {
      return await work(folder);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Claude runs as the same user and can find this directory, so it is put in order before every command. */
  private restoreConfiguration(): void {
    for (const [name, text] of Object.entries({ config: this.config, HEAD: 'ref: refs/heads/unborn\n' })) {
      if (this.files.readText(name) !== text) this.files.write(name, text);
    }
    for (const name of FOREIGN_FILES) this.files.remove(name);
  }

  private start(args: readonly string[], options: CommandOptions): { output: Readable; exit: Promise<Exit> } {
    const { input, index, workTree, signal } = options;
    this.restoreConfiguration();
    const child = spawn(this.executable, args, {
      cwd: workTree ?? this.files.root,
      env: { ...this.env, GIT_INDEX_FILE: index, GIT_WORK_TREE: workTree, ...options.env },
      // Its own process group, so that an abort also reaches the transport helper.
      detached: signal !== undefined,
    });
    const abort = (): void => {
      if (child.pid !== undefined) sendSignal(-child.pid, 'SIGTERM');
    };
    signal?.addEventListener('abort', abort);

    // A git that ends before reading its input says why in its exit code.
    child.stdin.on('error', () => undefined);
    if (input instanceof Readable) input.on('error', () => child.stdin.end()).pipe(child.stdin);
    else child.stdin.end(input);

    let stderr = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr = (stderr + text).slice(-MAX_STDERR)));
    child.on('error', (error) => (stderr += error.message));
    const exit = new Promise<Exit>((resolve) => {
      child.on('close', (code) => {
        signal?.removeEventListener('abort', abort);
        resolve({ code: code ?? -1, stderr: stderr.trim() });
      });
    });
    return { output: child.stdout, exit };
  }
}
