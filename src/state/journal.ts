import { createHmac } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Keys } from './keys.js';

/**
 * The running operation's state on disk, from which the post step finishes an operation that was killed.
 * It is signed, because Claude's shell can write the file and the post step turns it into a sealed record.
 */
export class Journal {
  constructor(
    private readonly file: string,
    private readonly keys: Keys,
  ) {}

  #sign(json: string): string {
    return createHmac('sha256', this.keys.record).update(`journal:${json}`).digest('hex');
  }

  write(state: unknown): void {
    const json = JSON.stringify(state);
    fs.mkdirSync(path.dirname(this.file), { recursive: true, mode: 0o700 });
    fs.writeFileSync(`${this.file}.new`, `${this.#sign(json)}\n${json}`, { mode: 0o600 });
    fs.renameSync(`${this.file}.new`, this.file);
  }

  read(): unknown {
    const [signature, json = ''] = fs.readFileSync(this.file, 'utf8').split('\n');
    if (signature !== this.#sign(json)) throw new Error('The journal was changed by another program');
    return JSON.parse(json);
  }

  exists(): boolean {
    return fs.existsSync(this.file);
  }

  clear(): void {
    fs.rmSync(this.file, { force: true });
  }
}
