import * as z from 'zod/mini';

/** Something odd about Claude's work, which Plangate will not settle by itself. Part of a stored format. */
export const doubtSchema = z.object({
  kind: z.enum([
    /** HEAD is not on top of the commit that the work belongs on. */
    'other-commit',
    /** `names` are branches with commits that HEAD lacks. */
    'other-branch',
    'stash',
    /** Changes from one of those three could not be combined with the rest. */
    'clash',
    /** Conflict markers, with no merge to explain them. */
    'markers',
    /** A conflict of the merge that has no markers, such as one over a deleted file. */
    'unmerged',
    /** The base branch has lost the commit that saved work merges. */
    'base-rewritten',
    /** Claude's configuration, whose versions could not be combined. */
    'configuration',
    /** Planned files that git ignores, and that Claude has not added. */
    'ignored',
    /** Files that `setup-command` changed before Claude did. */
    'set-up',
    'submodule',
  ]),
  /** Paths, as a rule. */
  names: z.array(z.string()),
});
export type Doubt = z.infer<typeof doubtSchema>;

/** The ledger must fit in a comment. */
const MOST_NAMES = 8;

/** No doubt if there are no names. */
export function doubtAbout(kind: Doubt['kind'], names: readonly string[]): Doubt[] {
  return names.length > 0 ? [{ kind, names: [...names] }] : [];
}

/** One doubt of each kind, with its first names. */
export function joinDoubts(doubts: readonly Doubt[]): Doubt[] {
  return [...new Set(doubts.map(({ kind }) => kind))].map((kind) => {
    const names = doubts.flatMap((doubt) => (doubt.kind === kind ? doubt.names : []));
    return { kind, names: [...new Set(names)].slice(0, MOST_NAMES) };
  });
}

/** Those that a later run cannot find again, once the work is saved as a plain commit. */
export function lasting(doubts: readonly Doubt[]): Doubt[] {
  return doubts.filter(({ kind }) => kind !== 'markers' && kind !== 'base-rewritten');
}
