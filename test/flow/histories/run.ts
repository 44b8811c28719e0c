import { Failure } from '../../../src/core/failure.js';
import { Secrets } from '../../../src/text/secrets.js';
import { CommentStore, handleRequest, readLabel } from './flow.js';
import { LABEL, userOf } from './github.js';
import { Machine } from './machine.js';

const nothing = () => undefined;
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

  cancellation = {
    throwIfAborted: nothing,
    sleep: (ms) => {
      this.#credit = 0;
      this.sleepMs = ms;
      return this.call(() => (this.sleepMs = 0));
    },
  };

  /** `event` is a request, or 'label'. */
  constructor(
    history,
    readonly id,
    readonly attempt,
    readonly event,
  ) {
    const { github, oracle, dice, setting, keys } = history;
    Object.assign(this, { github, oracle, dice, setting, keys });
    github.runs.set(id, this);
    this.#serve().catch((error) => {
      // A Failure that is thrown is an honest end, from before anything was spent.
      if (!(error instanceof Failure)) this.error = error;
      this.state = 'ended';
    });
  }

  async #serve() {
    const { config, services } = this.#setUp();
    this.request = this.event === 'label' ? await readLabel(services.pull, LABEL, this.cancellation) : this.event;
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
    const { github, setting, keys, id: runId, attempt: runAttempt } = this;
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
    const pull = {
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
      now: () => github.now,
      octokit: { repos: { getCollaboratorPermissionLevel }, actions: { getWorkflowRun }, pulls },
      call: async ({ needs, on }, attempt) => (needs === 'actions: read' && !setting.seesRuns ? on[403]() : attempt()),
    };
    const secrets = new Secrets();
    const machine = new Machine(this);
    const config = {
      inputs: setting.inputs,
      runner: { runId, runAttempt },
      pullNumber: 1,
      stepId: `${runId}.${runAttempt}.`,
      commentContext: { ...CONTEXT, runId, subject: github.pull.issue ? 'issue' : 'pull request' },
    };
    const services = {
      ...{ pull, secrets, machine, github: client, archives: machine, log: LOG, cancellation: this.cancellation },
      comments: new CommentStore(comments, keys, secrets, this.cancellation),
      journal: { write: (state) => (this.journalled = state), clear: nothing },
      workRef: { open: async () => undefined },
      totals: { eventsByOperation: new Map() },
    };
    return { config, services };
  }
}
