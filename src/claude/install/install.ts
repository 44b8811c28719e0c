import fs from 'node:fs';
import path from 'node:path';
import { familySync, MUSL } from 'detect-libc';
import { messageOf } from '../../core/failure.js';
import type { Environment, Log } from '../../core/log.js';
import { isInside } from '../../system/environment.js';
import { download, type Release } from './download.js';
import { LOCKED_HASHES, LOCKED_VERSION } from './locked.js';
import { fetchTarball, installPackage, listSettings, PACKAGE } from './npm.js';
import { plainRegistry } from './plain-registry.js';
import { inStaging, moveIntoPlace, removeAbandoned, run, type Staging } from './staging.js';
import { CHUNK_BYTES, unpackProgram, WrongHash } from './tarball.js';

/** Leaves a working `claude` in the folder `target`: by a direct download, or after any failure through npm. */
export async function install(
  version: string,
  target: string,
  { env, signal, log }: { env: Environment; signal: AbortSignal; log: Log },
): Promise<void> {
  const release = releaseFor(version);
  const attempt = (fill: (staging: Staging) => Promise<void>): Promise<void> =>
    inStaging(path.dirname(target), async (folder) => {
      removeAbandoned(path.dirname(target));
      await fill({ folder, env, signal });
      moveIntoPlace(folder, target);
    });
  try {
    await attempt((staging) => directly(release, staging));
  } catch (error) {
    signal.throwIfAborted();
    log.info(`Leaving the download to npm: ${messageOf(error).replace(/\s+/g, ' ').slice(0, 300)}`);
    // A hash that one download has missed binds the next.
    const integrity = error instanceof WrongHash ? error.expected : release.integrity;
    await attempt((staging) => throughNpm({ ...release, integrity }, staging));
  }
}

function releaseFor(version: string): Release {
  // The C library that runs this Node is one that the machine has.
  const platform = `${process.platform}-${process.arch}${familySync() === MUSL ? '-musl' : ''}`;
  const name = `${PACKAGE}-${platform}`;
  if (version !== LOCKED_VERSION) return { name, version };
  const integrity = LOCKED_HASHES[platform];
  if (!integrity) throw new Error(`This version does not run on ${platform}.`);
  return { name, version, integrity };
}

async function directly(release: Release, staging: Staging): Promise<void> {
  const registry = plainRegistry(await listSettings(staging), staging.env);
  await download(registry, release, path.join(staging.folder, 'claude'), staging.signal);
  await firstThatRuns(['claude'], staging);
}

async function throughNpm({ name, version, integrity }: Release, staging: Staging): Promise<void> {
  const program = path.join(staging.folder, 'claude');
  if (!integrity) {
    fs.symlinkSync(await firstThatRuns(await installPackage(version, staging), staging), program);
    return;
  }
  // `npm install` would accept whatever hash the registry gives, so here npm only fetches.
  const tarball = await fetchTarball(`${name}@${version}`, integrity, staging);
  await unpackProgram(fs.createReadStream(tarball, { highWaterMark: CHUNK_BYTES }), integrity, program, staging.signal);
  if (isInside(tarball, staging.folder)) fs.rmSync(tarball);
  await firstThatRuns(['claude'], staging);
}

/** Makes each executable in turn and tries it, so their hashes must have been checked. */
async function firstThatRuns(candidates: string[], staging: Staging): Promise<string> {
  const problems: string[] = [];
  for (const candidate of candidates) {
    try {
      fs.chmodSync(path.join(staging.folder, candidate), 0o755);
      await run(path.join(staging.folder, candidate), ['--version'], staging);
      return candidate;
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  throw new Error(`The installed program does not run.\n${problems.join('\n')}`);
}
