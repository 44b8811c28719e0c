import { NO_COST } from '../../../src/core/cost.js';
import { Failure } from '../../../src/core/failure.js';
import { PLANNED_FILE, somePlan, someReport } from './plans.js';
import { stepsAsked } from '../../support/answers.js';

const FINDINGS = { submodules: [], pointers: [], clones: [], ignored: [] };
const FILES = { [PLANNED_FILE]: 6, 'src/other.ts': 1, '.github/ci.yml': 3 };

const nothing = async () => undefined;

/**
 * A run's workspace, git and Claude. A tree is a list of edits, a commit is such a list on a parent, and a session is a
 * list of turns. A run has only the commits and turns that it made, fetched or was given in an archive.
 */
export class Machine {
  #head;
  #edits = [];
  #commits = new Map();

  constructor(private run) {}

  #worktree = {
    ignoredConfig: [],
    undoChanges: async () => ({ undone: [], stuck: [] }),
    snapshot: async () => ({
      tree: [...this.#edits],
      unresolved: [],
      doubts: [],
      leftOut: [],
      notOnDisk: [],
    }),
    advance: async (commit) => this.#checkOut(commit),
  };

  #repository = {
    listFiles: async () => [],
    readFile: async () => undefined,
    fetchCommit: async () => true,
    fetchPushed: async () => undefined,
    unpack: async ({ commit }) => this.#commits.set(commit.sha, commit),
    pathsWithSecrets: async () => [],
    unfilteredFiles: async () => [],
    pushLfs: async () => undefined,
    startOf: async (parent) => parent,
    changes: async (_, to) => {
      const edits = Array.isArray(to) ? to : (this.#commit(to)?.edits ?? []);
      const paths = new Set(edits.map(({ path }) => path));
      return [...paths].map((path) => ({ path, status: 'modified', additions: 1, deletions: 0, binary: false }));
    },
    diff: async (_, commit) => {
      this.run.oracle.diffShown(commit);
      return { text: '+a line', truncated: false };
    },
    commit: async ({ tree, parents: [parent] }) => {
      const sha = `work${this.run.github.commitsMade++}`;
      this.#commits.set(sha, { sha, parent, edits: tree });
      return sha;
    },
    push: (commit, branch, expected) => this.run.call(() => this.#push(commit, branch, expected)),
  };

  workspace = {
    root: '/workspace',
    repository: async () => this.#repository,
    fetchAhead: nothing,
    fetch: ({ head }) => {
      const { ledger, planText } = this.run.journalled;
      this.run.oracle.jobStarted(this.run, ledger.active.phase, planText, ledger.plan?.stage === 'done');
      return this.run.call(() => ({ head, base: 'b0', mergeBase: 'b0' }));
    },
    checkOut: async ({ revisions, work }) => {
      this.#checkOut(revisions.head, work);
      return { worktree: this.#worktree, findings: FINDINGS };
    },
    reopen: async () => this.#worktree,
    pack: async (sha) => ({ pack: { commit: this.#commit(sha) } }),
    pushed: nothing,
  };

  confinement = { close: nothing };

  claude = {
    prepare: nothing,
    refusingRules: async () => [],
    configure: async () => (request) => this.#ask(request),
    openSession: (saved) => ({ id: saved?.id ?? `session ${this.run.id}`, turns: [...(saved?.transcript ?? [])] }),
    hasBegun: ({ turns }) => turns.length > 0,
    transcriptOf: ({ turns }) => (turns.length > 0 ? [...turns] : undefined),
  };

  async pushSigned(commit, { branch, expected, onSigned }) {
    const { github } = this.run;
    const sha = `signed${github.commitsMade++}`;
    github.commits.set(sha, { ...this.#commit(commit), signedAs: sha });
    await onSigned?.(sha);
    const result = await this.#repository.push(sha, branch, expected);
    return result.pushed ? sha : result;
  }

  #commit(sha) {
    return this.#commits.get(sha) ?? this.run.github.commits.get(sha);
  }

  #checkOut(head, work?) {
    if (work !== undefined && !this.#commit(work)) throw new Error(`The commit ${work} is not on this machine`);
    this.#head = head;
    this.#edits = [...(this.#commit(work)?.edits ?? [])];
  }

  #push(commit, branch, expected) {
    const { github, oracle, dice } = this.run;
    if (/^plangate\/(?!issue)/.test(branch)) return { pushed: true };
    if (github.headOf(branch) !== expected) return { pushed: false, cause: 'moved' };
    if (dice.percent(10)) return { pushed: false, cause: 'token' };
    oracle.pushed(this.run, this.#commit(commit), branch);
    github.commits.set(commit, this.#commit(commit));
    github.moveBranch(branch, commit);
    return dice.percent(5) ? { pushed: false, cause: 'other' } : { pushed: true };
  }

  #ask({ session, mode, prompt, budgetLeftUsd, onCallEnd }) {
    const { dice, oracle } = this.run;
    return this.run.call(() => {
      const price = dice.pick([0.25, 0.25, 0.5, 0.5, 1.25]);
      const mishap = dice.percent(mode === 'plan' ? 7 : 25) ? dice.pick(['api-error', 'timed-out', 'no-credit']) : '';
      const usd = mishap === 'no-credit' ? 0 : Math.max(0, Math.min(price, budgetLeftUsd()));
      const reason = mishap || (usd < price ? 'budget-reached' : '');
      const turn = {
        failure: reason ? new Failure(reason, reason) : undefined,
        replies: [],
        planCandidates: [],
        denials: [],
      };
      oracle.billed(this.run, mode === 'plan' ? 'plan' : 'execute', usd);
      session.turns.push(oracle.turnTaken(this.run, session.turns));
      onCallEnd({ ...NO_COST, usd });

      if (prompt.startsWith('You are answering')) return { ...turn, answers: reason ? [] : [{ answer: 'Because.' }] };
      if (mode === 'plan') {
        oracle.askedToPlan(this.run, prompt);
        const plan = reason ? undefined : somePlan(dice, oracle.proposals);
        if (plan) oracle.proposed(this.run, plan, this.#head);
        return { ...turn, answers: plan ? [plan.answer] : [] };
      }
      const edit = usd > 0 && dice.percent(95) ? { path: dice.weighted(FILES), finishes: !reason } : undefined;
      const asked = stepsAsked({ raw: JSON.stringify(prompt) });
      const report = reason ? undefined : someReport(dice, asked);
      oracle.worked(this.run, { prompt, head: this.#head, found: this.#edits, edit, asked });
      if (!reason) oracle.reported(this.run, { asked, report, edit });
      if (edit) this.#edits.push(edit);
      return { ...turn, answers: report ? [{ report }] : [] };
    });
  }
}
