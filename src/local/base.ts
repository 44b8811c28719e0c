import { Failure } from '../core/failure.js';
import type { PlanFileFacts } from '../state/plan-file-facts.js';
import { code } from '../text/escape.js';
import { type Checkout, commitOf } from './checkout.js';

/** The branch whose Claude configuration counts. */
export type Base = NonNullable<PlanFileFacts['base']>;

/** For a commit that is on no branch. Claude sees the base as `origin/<name>`. */
const UNNAMED = 'base';

/** A CI checkout has other branches only as `origin/<name>`, if at all. */
async function findRef({ git }: Checkout, ref: string): Promise<Base> {
  for (const candidate of [ref, `origin/${ref}`]) {
    const commit = await commitOf(git, candidate);
    if (commit === undefined) continue;
    const fullName = await git.ask('rev-parse', '--verify', '--symbolic-full-name', '--end-of-options', candidate);
    const name = /^refs\/(?:heads|remotes\/[^/]+)\/(.+)$/.exec(fullName ?? '')?.[1] ?? UNNAMED;
    return { ref, name, commit };
  }
  const branch = ref.replace(/^origin\//, '');
  const fetch = code(`git fetch origin ${branch}:refs/remotes/origin/${branch}`);
  throw new Failure('invalid-input', `The base ${code(ref)} is not in this checkout. Check its name, or run ${fetch}.`);
}

/** Without a `ref`, the checkout's own configuration counts. */
export async function baseForPlanning(checkout: Checkout, ref: string | undefined): Promise<Base> {
  return ref === undefined ? { name: checkout.branch ?? UNNAMED, commit: checkout.head } : findRef(checkout, ref);
}

/** The commit that planning used, so that a step which changes the configuration does not change it for the next. */
export async function baseForExecution(checkout: Checkout, planned: Base, ref: string | undefined): Promise<Base> {
  if (ref !== undefined) {
    const given = await findRef(checkout, ref);
    return given.commit === planned.commit ? planned : given;
  }
  const isThere = await commitOf(checkout.git, planned.commit);
  return isThere || planned.ref === undefined ? planned : findRef(checkout, planned.ref);
}

/** Says whose configuration is used. */
export async function describeBase({ git, head }: Checkout, { ref, commit }: Base): Promise<string> {
  const at = `\`${commit.slice(0, 7)}\``;
  if (ref === undefined) {
    return `Claude's configuration is the checked-out branch's own, at ${at}. \`--base\` names another branch for it.`;
  }
  const said = `Claude's configuration is that of ${code(ref)}, at ${at}.`;
  if (await git.ask('merge-base', head, commit)) return said;
  return `${said} This checkout has no history that the two share, so Claude cannot merge it. Fetch more for that.`;
}
