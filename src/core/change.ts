/** One file's difference between two commits. A rename is a deletion and an addition. */
export interface FileChange {
  path: string;
  status: 'added' | 'modified' | 'deleted';
  additions: number;
  deletions: number;
  binary: boolean;
}

export interface TreeEdit {
  path: string;
  mode: string;
  /** Absent for a deletion. */
  id?: string;
  /** The size of content that neither parent has. Absent if there is nothing to send. */
  newBytes?: number;
}

/** All that a server which has a commit's parents needs in order to make the same commit. */
export interface CommitContents {
  message: string;
  parents: string[];
  tree: string;
  /** The tree of a parent, which `edits` turn into `tree`. */
  baseTree: string;
  edits: TreeEdit[];
  /** Changed paths that are not UTF-8, and so are not exact in `edits`. */
  oddPaths: string[];
  readBlobs: (ids: string[]) => Promise<Map<string, Buffer>>;
}
