import { fillInLfsFiles, readFilters, whyNoFilter } from '../filters.js';
import type { Folder } from '../folder.js';
import { submoduleHead } from '../git-files.js';
import { fromRaw, type RawPath } from '../paths.js';
import type { Revisions } from '../remote/fetch.js';
import type { Repository } from '../repository.js';
import { type Baseline, BASELINE_INDEX, baselineIndex } from './baseline.js';
import { adoptWorkspaceIndex, type EarlierFiles, putOnDisk } from './checkout.js';
import { Leftovers, recordLeftovers } from './leftovers.js';
import { keepOriginalFiles } from './original-files.js';
import { makeOverlay, type Overlay, undoConversions } from './overlay.js';
import { reallyChanged } from './scan.js';
import { listUntrackedFolders, readStatus, type Status } from './status.js';
import { pinsOf } from './submodules.js';
import { writeWorkspaceGit } from './workspace-git.js';

// Puts a pull request into the workspace, and finds what about that workspace people should know.

export interface CheckoutOptions {
  revisions: Revisions;
  baseBranch: string;
  /** Saved work on top of the head. */
  work?: string;
  /** Runs on the head, before any saved work is put on top. What it changes is not Claude's work. */
  setUp?: () => Promise<void>;
  /** For the first checkout, if `adoptWorkspaceIndex` has been started ahead of it. */
  adopted?: Promise<EarlierFiles>;
  /** Called by the first checkout alone, with the tracked files whose edits it undoes. */
  onFirstCheckout?: (earlier: { edited: string[]; mayHaveLocalAction: boolean }) => void;
}

export interface Findings {
  /** Checked-out submodules that are not at the commit that the pull request pins. */
  submodules: { path: string; commit: string; pinned: string }[];
  /** Files that are LFS pointers and not content. */
  pointers: string[];
  /** What git ignores and is there, such as dependencies that an earlier step installed. */
  ignored: string[];
  /** The address of each clone in the workspace, by its folder. */
  clones: { path: string; url: string }[];
}

function findClones(workspace: Folder, { repositories, ignored }: Status): Findings['clones'] {
  // Git does not report a clone in a folder that has tracked files.
  return [...new Set([...repositories, ...ignored, ...workspace.list('.')])].flatMap((folder) => {
    const urls = workspace.readText(`${folder}/.git/config`).match(/(?<=^\s*url\s*=\s*"?)[^\s"]+/gm) ?? [];
    return urls.map((url) => ({ path: fromRaw(folder), url }));
  });
}

interface Placed {
  overlay: Omit<Overlay, 'convertible'>;
  status: Status;
  filters: Map<RawPath, string>;
  pointers: RawPath[];
  /** Configuration that is on disk without the conversions that git would make. */
  rewritten: RawPath[];
}

async function place(repository: Repository, commit: string, { convertible, ...overlay }: Overlay): Promise<Placed> {
  const { git, trees } = repository;
  // Clearing the way also empties a submodule that an earlier step filled from the pull request.
  const status = await putOnDisk(repository, overlay.disk, [...overlay.removed, ...overlay.replaced]);
  const rewritten = await undoConversions(repository, overlay.disk, convertible);
  const replaced = [...overlay.replaced, ...rewritten];
  const files = [...(await trees.list(overlay.disk)).keys()];
  const filters = await readFilters(repository, files, files);
  const lfsFiles = files.filter((file) => filters.get(file) === 'lfs');
  const pointers = await fillInLfsFiles(repository, lfsFiles, { commit, index: baselineIndex(git) });
  return { overlay: { ...overlay, replaced }, status: { ...status, dirty: [] }, filters, pointers, rewritten };
}

/** Puts saved work on top of a head that has been set up. Tracked files that only the set-up changed stay so. */
async function placeWork(
  repository: Repository,
  revisions: Revisions,
  work: string,
  changed: RawPath[],
): Promise<Placed> {
  const ofWork = new Set((await repository.trees.differences(revisions.head, work)).map(({ path }) => path));
  const dirty = changed.filter((file) => !ofWork.has(file));
  const kept = new Leftovers(repository, recordLeftovers(repository, { dirty }));
  const placed = await place(repository, work, await makeOverlay(repository, revisions, work));
  return { ...placed, status: { ...placed.status, dirty: dirty.filter((file) => kept.putBack(file)) } };
}

/** Writes the files, with the base branch's Claude configuration, and gives the record of them. */
export async function setUpWorkspace(
  repository: Repository,
  { revisions, baseBranch, work, setUp, adopted, onFirstCheckout }: CheckoutOptions,
): Promise<{ baseline: Baseline; findings: Findings }> {
  const { git, trees, workspace } = repository;
  const first = (setUp ? undefined : work) ?? revisions.head;
  const [overlay, earlier] = await Promise.all([
    makeOverlay(repository, revisions, first),
    adopted ?? (git.files.stat(BASELINE_INDEX) ? undefined : adoptWorkspaceIndex(repository)),
    trees.list(first),
  ]);
  const overwritten = earlier ? keepOriginalFiles(repository, earlier, await trees.list(overlay.disk)) : [];
  let placed = await place(repository, first, overlay);
  const { untracked, repositories } = placed.status;
  if (earlier) {
    const files = [...earlier.tracked, ...overwritten, ...untracked];
    // Any clone in the workspace may be an action too.
    const mayHaveLocalAction = repositories.length > 0 || files.some((file) => /(?:^|\/)action\.ya?ml$/.test(file));
    onFirstCheckout?.({ edited: earlier.edited.map(fromRaw), mayHaveLocalAction });
  }
  const clones = findClones(workspace, placed.status);

  if (setUp) {
    const { disk, replaced, removed } = placed.overlay;
    const view = { commit: first, base: revisions.base, baseBranch, disk, overlaid: [...replaced, ...removed] };
    await writeWorkspaceGit(repository, { ...view, isForClaude: false });
    await setUp();
    const status = await readStatus(repository, baselineIndex(git));
    status.dirty = await reallyChanged(repository, { ...status, tracked: await trees.list(disk) });
    placed = work === undefined ? { ...placed, status } : await placeWork(repository, revisions, work, status.dirty);
  }

  const submodules = pinsOf(await trees.list(placed.overlay.disk)).flatMap(({ path, pinned }) => {
    const commit = submoduleHead(workspace, path);
    return commit === undefined ? [] : { path, commit, pinned };
  });
  const filtered = [...placed.filters].filter(([, filter]) => whyNoFilter(repository, filter)).map(([file]) => file);
  const folders = await listUntrackedFolders(repository, baselineIndex(git));
  return {
    baseline: {
      ...{ head: revisions.head, start: work ?? revisions.head, base: revisions.base, baseBranch },
      ...placed.overlay,
      leftovers: recordLeftovers(repository, {
        ...placed.status,
        unconverted: [...filtered, ...placed.rewritten],
        folders,
      }),
      knownTips: [],
      submodules,
    },
    findings: {
      submodules: submodules
        .filter(({ commit, pinned }) => commit !== pinned)
        .map((each) => ({ ...each, path: fromRaw(each.path) })),
      pointers: placed.pointers.map(fromRaw),
      ignored: placed.status.ignored.map(fromRaw),
      clones,
    },
  };
}
