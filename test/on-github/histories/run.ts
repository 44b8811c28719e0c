import { once } from 'node:events';
import { Failure } from '../../../src/core/failure.js';
import { readLabel } from '../../../src/on-github/services/approval-label.js';
import { CommentStore } from '../../../src/on-github/services/comment-store.js';
import { handleRequest } from '../../../src/on-github/step/handle-request.js';
import { Secrets } from '../../../src/text/secrets.js';
import { LABEL, userOf } from './github.js';
import { Machine } from './machine.js';
import { artifactsOf, workRefOf } from './storage.js';

const nothing = () => undefined;
const neverAborted = () => new AbortController().signal;
const LOG = { info: nothing, warning: nothing, group: (_, work) => work() };
const CONTEXT = { prefix: '/claude', label: LABEL, repositoryUrl: 'https://github.example/o/r', pullNumber: 1 };
const PERMISSIONS = { admin: 'admin', maintain: 'write', write: 'write' };

/** One attempt of a workflow run. It gets on only when it is told to, a given number of calls to the outside at a time. */
export class Run {
  state = 'running';
  error;
  sawDeletion = false;
  /** How long it wants to sleep, if that is all that it is waiting for. */
  sleepMs = 0;
  #credit = 0;
  #waiting = [];

  #clock = {
    now: () => this.github.now,
    sleep: (ms) => {
      this.#credit = 0;
      this.sleepMs = ms;
      return this.call(() => (this.sleepMs = 0));
    },
    timeLimit: neverAborted,
  };

  /** `event` is a request, or 'label'. */
  constructor(
    history,
    readonly id,
    readonly attempt,
    readonly event,
  ) {
    const { github, oracle, dice, setting, sealer } = history;
    Object.assign(this, { github, oracle, dice, setting, sealer });
    github.runs.set(id, this);
    this.#serve().catch((error) => {
      // A Failure that is thrown is an honest end, from before anything was spent.
      if (!(error instanceof Failure)) this.error = error;
      this.state = 'ended';
    });
  }

  async #serve() {
    const { config, services } = this.#setUp();
    this.request = this.event === 'label' ? await readLabel(services, LABEL) : this.event;
    const result = await handleRequest(config, services, this.request);
    this.state = 'ended';
    this.oracle.ended(this, result);
  }

  call(effect) {
    return new Promise((resolve) => {
      this.#waiting.push(() => {
        this.oracle.look(this);
        resolve(effect());
      });
      this.#spendCredit();
    });
  }

  #spendCredit() {
    for (; this.#credit > 0 && this.#waiting.length > 0; this.#credit--) this.#waiting.shift()();
  }

  async advance(calls) {
    this.#credit = calls;
    this.#spendCredit();
    await new Promise(setImmediate);
    this.#credit = 0;
    if (this.oracle.broken ?? this.error) throw this.oracle.broken ?? this.error;
  }

  die() {
    this.state = 'dead';
  }

  #setUp() {
    const { github, setting, sealer, id: runId, attempt: runAttempt } = this;
    const calling =
      (effect) =>
      (...given) =>
        this.call(() => effect(...given));
    const wrote = (comment, isNew) => {
      if (!comment) return undefined;
      github.written.set(comment.id, [...(github.written.get(comment.id) ?? []), comment.body]);
      this.oracle.wrote(this, comment, isNew);
      return comment;
    };
    const comments = {
      self: undefined,
      list: calling(() => github.comments),
      create: calling((body) => {
        comments.self = userOf(setting.poster);
        return wrote(github.add(setting.poster, body), true);
      }),
      update: calling((id, body) => wrote(github.edit(id, body), false)),
      delete: calling((id) => github.delete(id)),
      acknowledge: async () => undefined,
    };
    const reviews = {
      list: calling(() => github.reviews.map(github.reviewView)),
      listLineComments: calling(() => github.reviews.filter(({ place }) => place === 'line').map(github.lineView)),
      times: calling((nodeId) => {
        const { begunAt, editedAt } = github.reviews.find(({ id }) => `${id}` === nodeId);
        return { createdAt: begunAt, lastEditedAt: editedAt };
      }),
      acknowledgeLineComment: async () => undefined,
    };
    const pull = {
      number: 1,
      read: calling(() => github.readPull()),
      readState: calling(() => github.readPull()),
      labelling: calling(() => github.labelling),
      removeLabel: calling(() => github.removeLabel()),
      ensureLabel: async () => undefined,
    };
    const getCollaboratorPermissionLevel = calling(({ username }) => {
      const role = github.roles[username] ?? 'read';
      return { data: { permission: PERMISSIONS[role] ?? 'read', role_name: role } };
    });
    const getWorkflowRun = calling(({ run_id }) => {
      const { state, attempt } = github.runs.get(run_id);
      return { data: { status: state === 'running' ? 'in_progress' : 'completed', run_attempt: attempt } };
    });
    const pulls = {
      list: calling(({ head }) => ({ data: github.openedPulls.filter((pull) => head.endsWith(`:${pull.head}`)) })),
      create: calling(({ head, body }) => {
        this.oracle.pullOpened(this, head);
        github.openedPulls.push({ number: github.openedPulls.length + 2, state: 'open', head, body });
        return { data: github.openedPulls.at(-1) };
      }),
      update: async () => undefined,
    };
    const client = {
      repository: {},
      octokit: { repos: { getCollaboratorPermissionLevel }, actions: { getWorkflowRun }, pulls },
      call: async ({ needs, on }, attempt) => (needs === 'actions: read' && !setting.seesRuns ? on[403]() : attempt()),
    };
    const basics = { log: LOG, secrets: new Secrets(), cancellation: neverAborted(), clock: this.#clock };
    const machine = new Machine(this);
    const config = {
      inputs: setting.inputs,
      runner: { runId, runAttempt },
      pullNumber: 1,
      workspace: machine.workspace.root,
      stepId: `${runId}.${runAttempt}.`,
      commentContext: { ...CONTEXT, runId, subject: github.pull.issue ? 'issue' : 'pull request' },
    };
    const services = {
      ...basics,
      ...{ pull, reviews, machine, github: client },
      comments: new CommentStore(comments, sealer, basics),
      archives: artifactsOf(this),
      workRef: workRefOf(this),
      surroundings: { read: async () => ({ items: [], omissions: [], gaps: [] }) },
      pushSigned: (_, commit, target) => machine.pushSigned(commit, target),
      // Now and then GitHub is slow, so that the work is saved while it is being pushed.
      whenDelayed: async (until) => this.dice.percent(15) || once(until, 'abort'),
      journal: { write: (state) => (this.journalled = state), clear: nothing },
      totals: { eventsByOperation: new Map() },
    };
    return { config, services };
  }
}
