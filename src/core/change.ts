/** One file's difference between two commits. A rename is a deletion and an addition. */
export interface FileChange {
  path: string;
  status: 'added' | 'modified' | 'deleted';
  additions: number;
  deletions: number;
  binary: boolean;
}
