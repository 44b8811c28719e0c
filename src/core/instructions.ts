/** An ordinary file that the base branch's instructions import, and that Claude Code must not load from the workspace. */
export interface SkippedInstructions {
  /** The file, and any other path that leads to it. */
  paths: string[];
  /** Absent if the base branch has no such file. */
  baseText: string | undefined;
}
