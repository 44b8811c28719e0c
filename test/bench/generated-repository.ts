// A repository of a real size, the same on every machine.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Origin } from '../../src/rehearsal/origin.js';
import { git, gitBytes } from '../../src/rehearsal/plain-git.js';

export const COMMITS = 400;
export const COMMITS_BEHIND = 100;
const COMMITS_AHEAD = 3;
const FILES_A_COMMIT = 8;
const LINES = 60;

const digest = (text: string) => createHash('sha256').update(text).digest('hex');
const pick = (seed: string, count: number) => parseInt(digest(seed).slice(0, 8), 16) % count;
const line = (seed: string) => `export const ${digest(seed).replace(/(.{8})(.{8}).*/, "value_$1 = lookUp('$2');")}\n`;

/** Packed as a server keeps it. Each commit rewrites a few lines in a few files of about 3 kB. */
export function generateRepository(directory: string, fileCount: number) {
  const commands: string[] = [];
  const data = (text: string) => `data ${text.length}\n${text}\n`;
  const commit = (branch: string, number: number, files: string[][], changed: number[], from = '') => {
    const header = `commit refs/heads/${branch}\nmark :${number}\ncommitter A <a@example.com> ${1_700_000_000 + number * 3600} +0000\n`;
    commands.push(header, data(`Change ${number}`), from);
    for (const at of changed)
      commands.push(
        `M 100644 inline part${at % 30}/folder${Math.floor(at / 300)}/file${at}.js\n`,
        data(files[at].join('')),
      );
  };
  const edit = (files: string[][], number: number) =>
    Array.from({ length: FILES_A_COMMIT }, (_, each) => {
      const [seed, at] = [`${number} ${each}`, pick(`file ${number} ${each}`, fileCount)];
      files[at] = files[at].toSpliced(pick(seed, LINES), 3, ...[1, 2, 3].map((row) => line(`${seed} ${row}`)));
      return at;
    });

  const files = Array.from({ length: fileCount }, (_, at) =>
    Array.from({ length: LINES }, (_, row) => line(`${at}:${row}`)),
  );
  commit('main', 1, files, [...files.keys()]);
  for (let number = 2; number <= COMMITS; number++) {
    commit('main', number, files, edit(files, number));
    if (number !== COMMITS - COMMITS_BEHIND) continue;
    const ofBranch = [...files];
    for (let own = COMMITS + 1; own <= COMMITS + COMMITS_AHEAD; own++)
      commit('topic', own, ofBranch, edit(ofBranch, own), own === COMMITS + 1 ? `from :${number}\n` : '');
  }
  git(directory, 'init', '--bare', '--template=');
  gitBytes(directory, ['fast-import', '--quiet'], Buffer.from(commands.join('')));
  git(directory, 'repack', '-adfq', '--write-bitmap-index');
}

export function serveRepository(directory: string, origin: Origin) {
  fs.cpSync(path.join(directory, 'objects/pack'), path.join(origin.directory, 'objects/pack'), { recursive: true });
  for (const branch of ['main', 'topic'])
    origin.git('update-ref', `refs/heads/${branch}`, git(directory, 'rev-parse', branch));
}
