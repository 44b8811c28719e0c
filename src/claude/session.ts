import fs from 'node:fs';
import path from 'node:path';

export interface Session {
  /** A UUID. */
  id: string;
  /** The CLI's `CLAUDE_CONFIG_DIR`, private to the run. */
  directory: string;
}

/** The CLI shortens longer folder names with a hash of its own. */
const MAX_FOLDER_NAME = 200;

// Claude can write the session's folder, also from a sandbox, so no link in it is followed.

/** The plain files or the folders in a folder, itself no link. */
export function entriesIn(folder: string, kind: 'isFile' | 'isDirectory'): string[] {
  if (!isFolder(folder)) return [];
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  return entries.filter((entry) => entry[kind]()).map(({ name }) => path.join(folder, name));
}

function isFolder(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The CLI keeps a folder for each working directory. */
export function projectFolders(session: Session): string[] {
  return entriesIn(path.join(session.directory, 'projects'), 'isDirectory');
}

/** The file to save, if the session has begun. Ask again after each call: it can move. */
export function transcriptPath(session: Session): string | undefined {
  return projectFolders(session)
    .flatMap((folder) => entriesIn(folder, 'isFile'))
    .find((file) => path.basename(file) === `${session.id}.jsonl`);
}

/** Moves a saved transcript into place, replacing any that the session has. */
export function restoreTranscript(session: Session, file: string): void {
  move(file, transcriptPath(session) ?? inProject(session, 'restored'));
}

/** Old CLIs look for a session only in the folder that they name after the working directory. */
export function moveTranscriptToWorkspace(session: Session, workspace: string): void {
  const current = transcriptPath(session);
  const folder = fs.realpathSync(workspace).replace(/[^a-zA-Z0-9]/g, '-');
  if (current && folder.length <= MAX_FOLDER_NAME) move(current, inProject(session, folder));
}

function inProject(session: Session, folder: string): string {
  return path.join(session.directory, 'projects', folder, `${session.id}.jsonl`);
}

function move(from: string, to: string): void {
  const folder = path.dirname(to);
  for (const each of [path.dirname(folder), folder]) if (!isFolder(each)) fs.rmSync(each, { force: true });
  fs.mkdirSync(folder, { recursive: true });
  try {
    fs.renameSync(from, to);
  } catch {
    // They are on different file systems. Any other cause fails the copy too.
    fs.rmSync(to, { force: true });
    fs.copyFileSync(from, to);
    fs.rmSync(from);
  }
}
