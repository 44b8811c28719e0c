import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';

export interface Artifact {
  readonly id: number;
  readonly runId: number;
  readonly name: string;
  readonly createdAt: string;
  /** Absent if the repository's own retention applies. */
  readonly expiresAt?: string;
  /** Where its bytes are. */
  readonly file: string;
  contentType: string;
  size: number;
  digest: string;
  /** Only a finalised artifact can be listed or downloaded. */
  finalised: boolean;
}

/** Artifacts, with their bytes on disk so that their size does not matter. */
export class ArtifactStore {
  protected artifacts: Artifact[] = [];

  constructor(private readonly directory: string) {
    fs.mkdirSync(directory, { recursive: true });
  }

  find(id: number): Artifact | undefined {
    return this.artifacts.find((artifact) => artifact.id === id);
  }

  findNamed(runId: number, name: string): Artifact | undefined {
    return this.artifacts.findLast((artifact) => artifact.runId === runId && artifact.name === name);
  }

  create(fields: Pick<Artifact, 'id' | 'runId' | 'name' | 'createdAt' | 'expiresAt'>): Artifact {
    const file = path.join(this.directory, String(fields.id));
    const artifact = { ...fields, file, contentType: '', size: 0, digest: '', finalised: false };
    this.artifacts.push(artifact);
    return artifact;
  }

  async stageBlock(artifact: Artifact, blockId: string, bytes: AsyncIterable<Buffer>): Promise<void> {
    await pipeline(bytes, fs.createWriteStream(blockFile(artifact, blockId)));
  }

  /** The blocks stay, so that a commit whose reply was lost can be repeated. */
  async commitBlocks(artifact: Artifact, blockIds: readonly string[]): Promise<void> {
    const hash = createHash('sha256');
    async function* joined(): AsyncGenerator<Buffer> {
      for (const id of blockIds) {
        for await (const chunk of fs.createReadStream(blockFile(artifact, id)) as AsyncIterable<Buffer>) {
          hash.update(chunk);
          yield chunk;
        }
      }
    }
    await pipeline(joined, fs.createWriteStream(artifact.file));
    artifact.size = fs.statSync(artifact.file).size;
    artifact.digest = `sha256:${hash.digest('hex')}`;
  }
}

function blockFile(artifact: Artifact, blockId: string): string {
  return `${artifact.file}.${Buffer.from(blockId).toString('hex')}`;
}
