import fs from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { type Artifact, ArtifactStore } from '../../../src/rehearsal/local-github/artifact-store.js';
import { runtimeToken, twirpError } from '../../../src/rehearsal/local-github/artifacts.js';
import type { HttpReply } from '../../../src/rehearsal/local-github/reply.js';

export type TestArtifact = Artifact & { expired?: boolean };

/** Adds what can happen to artifacts after their upload. */
export class TestArtifacts extends ArtifactStore {
  declare protected artifacts: TestArtifact[];

  /** The finalised ones, oldest first. */
  get all(): TestArtifact[] {
    return this.artifacts.filter((artifact) => artifact.finalised);
  }

  isExpired(id: number): boolean {
    return this.all.some((artifact) => artifact.id === id && artifact.expired);
  }

  /** Retention ran out: they are still listed, and a download answers 410. */
  expire(): void {
    for (const artifact of this.all) artifact.expired = true;
  }

  delete(): void {
    this.artifacts = this.artifacts.filter((artifact) => !artifact.finalised);
  }

  /** Flips a byte in the middle of each, leaving its size and listed digest as they were. */
  corrupt(): void {
    for (const { file } of this.all) {
      const bytes = fs.readFileSync(file);
      const middle = bytes.length >> 1;
      bytes.writeUInt8(bytes.readUInt8(middle) ^ 0xff, middle);
      fs.writeFileSync(file, bytes);
    }
  }
}

export function twirpRefusal(
  { artifacts, isArtifactQuotaFull }: { artifacts: ArtifactStore; isArtifactQuotaFull: boolean },
  method: string,
  request: IncomingMessage,
  body: string,
): HttpReply | undefined {
  if (method !== 'CreateArtifact' && method !== 'FinalizeArtifact') return undefined;
  const { workflow_run_backend_id: runId, name } = JSON.parse(body);
  if (request.headers.authorization !== `Bearer ${runtimeToken(Number(runId))}`) {
    return twirpError(401, 'unauthenticated', 'invalid auth token');
  }
  if (method !== 'CreateArtifact') return undefined;
  if (isArtifactQuotaFull) return twirpError(403, 'permission_denied', 'insufficient usage to create artifact');
  const isTaken = artifacts.findNamed(Number(runId), name);
  return isTaken && twirpError(409, 'already_exists', 'an artifact with this name already exists on the workflow run');
}
