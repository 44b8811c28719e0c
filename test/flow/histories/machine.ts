import { NO_COST } from '../../../src/core/cost.js';
import { Failure } from '../../../src/core/failure.js';
import { withSaved } from '../../../src/gate/ledger/transitions.js';
import { PLANNED_FILE, somePlan, someReport } from './plans.js';
import { stepsAsked } from '../../support/answers.js';

const SESSION = { id: 'session', directory: '' };
const FACTS = { baseBranch: 'main', baseConfig: [], staleSubmodules: [], lfsPointers: [] };
const FILES = { [PLANNED_FILE]: 6, 'src/other.ts': 1, '.github/ci.yml': 3 };

/** A run's workspace, git, Claude and artifacts. A tree is a list of edits, and a commit is such a list on a parent. */
export class Machine {
  #head;
  #edits = [];

  constructor(private run) {}

  worktree = {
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
    worktree: this.worktree,
    listFiles: async () => [],
    readFile: async () => undefined,
    fetchCommit: async () => true,
    fetchPushed: async () => undefined,
    unpack: async () => undefined,
    pathsWithSecrets: async () => [],
    unfilteredFiles: async () => [],
    pushLfs: async () => undefined,
    startOf: async (parent) => parent,
    changes: async (_, to) => {
      const edits = Array.isArray(to) ? to : (this.run.github.commits.get(to)?.edits ?? []);
      const paths = new Set(edits.map(({ path }) => path));
      return [...paths].map((path) => ({ path, status: 'modified', additions: 1, deletions: 0, binary: false }));
    },
    diff: async (_, commit) => {
      this.run.oracle.diffShown(commit);
      return { text: '+a line', truncated: false };
    },
    commit: async ({ tree, parents: [parent] }) => {
      const { commits } = this.run.github;
      const sha = `work${commits.size}`;
      commits.set(sha, { sha, parent, edits: tree });
      return sha;
    },
    push: (commit, branch, expected) => this.run.call(() => this.#push(commit, branch, expected)),
    pushSigned: async (commit, { branch, expected, onSigned }) => {
      const { commits } = this.run.github;
      const sha = `signed${commits.size}`;
      commits.set(sha, { ...commits.get(commit), signedAs: sha });
      await onSigned?.(sha);
      const result = await this.#repository.push(sha, branch, expected);
      return result.pushed ? sha : result;
    },
  };

  repository = async () => this.#repository;
  pushed = () => undefined;

  #checkOut(head, work?) {
    this.#head = head;
    this.#edits = [...(this.run.github.commits.get(work)?.edits ?? [])];
  }

  #push(commit, branch, expected) {
    const { github, oracle, dice } = this.run;
    if (/^plangate\/(?!issue)/.test(branch)) return { pushed: true };
    if (github.headOf(branch) !== expected) return { pushed: false, cause: 'moved' };
    if (dice.percent(10)) return { pushed: false, cause: 'token' };
    oracle.pushed(this.run, github.commits.get(commit), branch);
    github.moveBranch(branch, commit);
    return dice.percent(5) ? { pushed: false, cause: 'other' } : { pushed: true };
  }

  fetchAhead() {}

  async download({ head, saved }) {
    const { ledger, planText } = this.run.journalled;
    this.run.oracle.jobStarted(this.run, ledger.active.phase, planText);
    const archive = await this.run.call(() => this.run.github.archives.find((each) => each.saved.id === saved?.id));
    return {
      repository: this.#repository,
      revisions: { head, base: 'b0', mergeBase: 'b0' },
      archive,
      savedWork: archive,
    };
  }

  async checkOut(operation, downloads, { work }) {
    this.#checkOut(downloads.revisions.head, work?.commit);
    operation.update({ session: SESSION });
    return {
      ...downloads,
      worktree: this.worktree,
      facts: FACTS,
      claude: async () => this,
      signal: this.run.cancellation,
    };
  }

  runClaude({ mode, prompt, budgetLeftUsd, onCallEnd }) {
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
      onCallEnd({ ...NO_COST, usd });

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

  async saveArchive(operation) {
    const { session, unsaved, proposal } = operation.state;
    if (!session || !unsaved || !operation.phase) return;
    const { archives } = this.run.github;
    const manifest = { sessionId: session.id, ledger: operation.ledger, events: operation.events(), proposal };
    const saved = await this.run.call(() => {
      const where = { name: operation.state.ref.id, runId: this.run.id, id: archives.length + 1 };
      archives.push({ saved: where, manifest, transcript: 'transcript', pack: 'pack' });
      this.run.oracle.archived(this.run);
      return where;
    });
    operation.update({ ledger: withSaved(operation.ledger, operation.phase, saved, session.id), unsaved: false });
  }

  preload() {}

  findLast({ id }) {
    const { github, setting } = this.run;
    return this.run.call(() =>
      setting.seesRuns ? github.archives.findLast(({ saved }) => saved.name === id) : undefined,
    );
  }
}
