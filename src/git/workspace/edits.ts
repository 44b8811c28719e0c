import { fromRaw, parentsOf, type RawPath, toRaw } from '../paths.js';
import { isCache } from './caches.js';
import { type Comparison, convertedOnPurpose, reallyChanged, scanWorkspace, untrackedOnPurpose } from './scan.js';
import { addedOrRemoved, GITMODULES } from './submodules.js';

/** What the plan says of a path: that an entry covers it, or that one is exactly that path. */
export interface PlannedPaths {
  covers: (path: string) => boolean;
  names: (path: string) => boolean;
  /** The folders that were foreign until this plan's own work put a file there. */
  foreignFolders?: readonly string[];
}

export interface Edits {
  /** Files and symlinks to take from the disk. */
  written: RawPath[];
  deleted: RawPath[];
  /** Those of `written` that were not there at the checkout. */
  created: RawPath[];
  /** Files to read again under new attributes, whether or not they are changed on disk. */
  converted: RawPath[];
  /** Files that are changed and are not work. `folder` is the cache, clone or earlier step's folder that holds one. */
  leftOut: { file: RawPath; folder?: RawPath }[];
  /** The foreign folders from which a file is taken, because the plan names it. */
  entered: Set<RawPath>;
}

/** Finds, for an untracked file, the cache or the folder from before the checkout that it is part of. */
export function foreignFolders(
  { repository, leftovers }: Comparison,
  tracked: readonly RawPath[],
  remembered: readonly string[] = [],
): (file: RawPath) => RawPath | undefined {
  let trackedFolders: Set<RawPath> | undefined;
  const known = new Map(remembered.map((folder) => [toRaw(folder), true]));
  const isForeign = (folder: RawPath): boolean => {
    trackedFolders ??= new Set(tracked.flatMap(parentsOf));
    const answer =
      known.get(folder) ??
      (!trackedFolders.has(folder) && (leftovers.hadFolder(folder) || isCache(repository.workspace, folder)));
    known.set(folder, answer);
    return answer;
  };
  return (file) => parentsOf(file).find(isForeign) ?? (isCache(repository.workspace, file) ? file : undefined);
}

/**
 * Tells Claude's work from caches, and from what earlier steps and `setup-command` left. In doubt, the plan decides.
 * What a merge wrote, `ofMerge`, is work wherever it is.
 */
export async function findEdits(
  comparison: Comparison,
  plan: PlannedPaths,
  ofMerge: ReadonlySet<RawPath> = new Set(),
): Promise<Edits> {
  const { repository, leftovers } = comparison;
  const { workspace } = repository;
  const isNamed = (file: RawPath): boolean => ofMerge.has(file) || plan.names(fromRaw(file));
  const isCovered = (file: RawPath): boolean => plan.covers(fromRaw(file));
  const found = await scanWorkspace(comparison);
  const [changed, untracked, converted] = await Promise.all([
    reallyChanged(repository, found),
    untrackedOnPurpose(comparison, found, isCovered),
    convertedOnPurpose(comparison, found),
  ]);

  // A project generator runs `git init` on its work, while a clone is more often there to be read.
  const clones = found.repositories.filter((folder) => {
    const isLinked = workspace.stat(`${folder}/.git`)?.isFile() ?? false;
    return isLinked || /^\s*\[remote /m.test(workspace.readText(`${folder}/.git/config`));
  });
  const isListChanged = [...changed, ...found.untracked].includes(GITMODULES);
  const submodules = isListChanged ? addedOrRemoved(repository, found) : [];
  const ofClaude = submodules.filter((folder) => !ofMerge.has(folder));
  const known = [...found.tracked.keys(), ...found.pushed, ...ofMerge];
  const foreignFolderOf = foreignFolders(comparison, known, plan.foreignFolders);
  const edits: Edits = {
    written: [],
    deleted: untracked,
    created: [],
    converted: [],
    leftOut: ofClaude.map((folder) => ({ file: `${folder}/.git`, folder })),
    entered: new Set(),
  };
  // Without the pin, it would describe a submodule that is not there.
  const isHalfOfSubmodule = (file: RawPath): boolean =>
    file === GITMODULES && ofClaude.length > 0 && !ofMerge.has(file);

  for (const file of changed.filter((each) => !untracked.includes(each))) {
    const isWork = !leftovers.isUntouched(file) && (!leftovers.hasFile(file) || isNamed(file));
    if (isWork && !isHalfOfSubmodule(file)) (workspace.hasFile(file) ? edits.written : edits.deleted).push(file);
    else if (isWork || leftovers.hasFile(file)) edits.leftOut.push({ file });
  }
  for (const file of converted.filter((each) => !ofMerge.has(each))) {
    if (isCovered(file)) edits.converted.push(file);
    else if (!changed.includes(file)) edits.leftOut.push({ file });
  }
  for (const file of [...found.untracked, ...found.forced]) {
    if (submodules.some((folder) => file.startsWith(`${folder}/`))) continue;
    // To take an ignored file into git is work, though its content stays.
    if (leftovers.isUntouched(file) && (leftovers.hasFile(file) || !isNamed(file))) continue;
    const clone = isCovered(file) ? undefined : clones.find((folder) => file.startsWith(`${folder}/`));
    const folder = foreignFolderOf(file) ?? clone;
    const isForeign = folder !== undefined || leftovers.has(file);
    if (isHalfOfSubmodule(file) || (isForeign && !isNamed(file))) {
      edits.leftOut.push({ file, folder });
      continue;
    }
    if (folder !== undefined && folder !== file) edits.entered.add(folder);
    edits.written.push(file);
    if (!leftovers.has(file)) edits.created.push(file);
  }
  return edits;
}
