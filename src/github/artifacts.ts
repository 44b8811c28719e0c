import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { ArtifactClient } from '@actions/artifact';
import yauzl from 'yauzl';
import { Failure } from '../core/failure.js';
import type { Client } from './client.js';

/** Why an artifact cannot be had. Only `unreachable` may pass. */
export type Unavailable = 'missing' | 'forbidden' | 'damaged' | 'unreachable';

async function extractOnlyFile(zipFile: string, target: string): Promise<void> {
  const zip = await yauzl.openPromise(zipFile);
  for await (const entry of zip.eachEntry()) {
    await pipeline(await zip.openReadStreamPromise(entry), fs.createWriteStream(target));
    return;
  }
  throw new Error('The artifact is empty');
}

/** Artifacts that hold one file each. */
export class Artifacts {
  #library: Promise<ArtifactClient> | undefined;

  constructor(private readonly client: Client) {}

  /** The upload library takes longer to load than the rest of Plangate, so it is loaded on demand. */
  load(): Promise<ArtifactClient> {
    // Its first request reads this global, which makes Node load all of `fetch`.
    Reflect.get(globalThis, 'FormData');
    return (this.#library ??= import('@actions/artifact').then((module) => module.default));
  }

  /** Gives the artifact's id. */
  async upload(name: string, file: string, retentionDays: number): Promise<number> {
    const library = await this.load();
    const { id } = await library.uploadArtifact(name, [file], path.dirname(file), {
      compressionLevel: 0,
      retentionDays,
    });
    if (id === undefined) throw new Error('GitHub gave the artifact no id');
    return id;
  }

  /** Not through the library, which reports an outage and a damaged file alike. Only one is a reason to give work up. */
  async download(id: number, file: string): Promise<Unavailable | undefined> {
    const { octokit, repository } = this.client;
    const zipFile = `${file}.zip`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const on: Record<number, () => Unavailable> = {
      403: () => 'forbidden',
      404: () => 'missing',
      410: () => 'missing',
    };
    try {
      const purpose = { doing: 'download the saved session', needs: 'actions: read', on } as const;
      const unavailable = await this.client.call<Unavailable | undefined>(purpose, async () => {
        const query = {
          ...repository,
          artifact_id: id,
          archive_format: 'zip',
          request: { redirect: 'manual' as const },
        };
        const { headers } = await octokit.actions.downloadArtifact(query);
        await this.client.transport.save(headers.location ?? '', zipFile);
        return undefined;
      });
      if (!unavailable) await extractOnlyFile(zipFile, file);
      return unavailable;
    } catch (error) {
      return error instanceof Failure ? 'unreachable' : 'damaged';
    } finally {
      fs.rmSync(zipFile, { force: true });
    }
  }
}
