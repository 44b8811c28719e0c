import type { Git } from '../git.js';
import type { RawPath } from '../paths.js';
import { readObjects } from './objects.js';
import { type Listing, SYMLINK } from './trees.js';

/** As many links as Linux follows. */
const MAX_HOPS = 40;

export interface Route {
  /** Where the path ends up, whether or not anything is there. `undefined` outside the tree, and for a loop. */
  target: RawPath | undefined;
  /** Every folder and link on the way. */
  visited: RawPath[];
}

/** Follows paths through a tree's symlinks as the file system would, without touching the disk. */
export class Symlinks {
  private targets: Promise<Map<string, Buffer>> | undefined;

  constructor(
    private readonly git: Git,
    private readonly listing: Listing,
  ) {}

  async follow(path: RawPath): Promise<Route> {
    const visited: RawPath[] = [];
    const outside = { target: undefined, visited };
    const reached: string[] = [];
    const ahead = path.split('/').reverse();
    let hops = 0;
    for (let name = ahead.pop(); name !== undefined; name = ahead.pop()) {
      if (name === '' || name === '.') continue;
      if (name.toLowerCase() === '.git') return outside;
      if (name === '..') {
        if (reached.pop() === undefined) return outside;
        continue;
      }
      const here = [...reached, name].join('/');
      visited.push(here);
      const entry = this.listing.get(here);
      if (entry?.mode !== SYMLINK) {
        reached.push(name);
        continue;
      }
      const target = await this.targetOf(entry.id);
      if (target.startsWith('/') || ++hops > MAX_HOPS) return outside;
      ahead.push(...target.split('/').reverse());
    }
    return { target: reached.join('/'), visited };
  }

  private async targetOf(id: string): Promise<RawPath> {
    this.targets ??= readObjects(
      this.git,
      [...this.listing.values()].filter((entry) => entry.mode === SYMLINK).map((entry) => entry.id),
    );
    return (await this.targets).get(id)?.toString('latin1') ?? '';
  }
}
