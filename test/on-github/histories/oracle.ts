// Knows what really happened, and holds it against the promise. It reads no ledger and uses nothing from src/.
import { PLANNED_FILE } from './plans.js';
import { approvers, whyNotStart } from './rights.js';

export class Oracle {
  /** What people asked for, by trigger. */
  commands = new Map();
  /** The newest plan that was posted. */
  plan;
  proposals = 0;
  broken;
  #holder;
  #authors;
  #lastProposal;
  /** The turns of the session in which the last plan was being made. */
  #draftSession = [];
  #notes = new Map();
  #shown = new Map();
  #released = new Set();

  constructor(
    private github,
    private setting,
    private reach,
  ) {}

  /** Kept and not thrown, because the flow would catch it. */
  #check(holds, what) {
    if (!holds) this.broken ??= new Error(`The promise is broken: ${what}`);
  }

  #about(run) {
    if (!this.#notes.has(run))
      this.#notes.set(run, { moments: [], labelsSeen: new Set(), usd: 0, savedUsd: 0, edits: [], turns: [] });
    return this.#notes.get(run);
  }

  /** The spend that Plangate has had a chance to record: a run that dies takes the rest with it. */
  get knownUsd() {
    let usd = 0;
    for (const [run, about] of this.#notes) usd += run.state === 'dead' ? about.savedUsd : about.usd;
    return usd;
  }

  get billedUsd() {
    return [...this.#notes.values()].reduce((sum, { usd }) => sum + usd, 0);
  }

  hasStarted(run) {
    return this.#about(run).started === true;
  }

  /** GitHub cannot be read in one go, so each condition has to hold at some moment between the claim and the start. */
  look(run) {
    const about = this.#about(run);
    if (this.github.labelling?.stillOn) about.labelsSeen.add(this.github.labelling.eventId);
    if (about.lastPosted && !about.started) about.moments.push(this.github.snapshot());
  }

  wrote(run, { id, body }, isNew) {
    const about = this.#about(run);
    const command = this.commands.get(run.request.trigger);
    command.answeredAt ??= this.github.lastId;
    if (isNew) about.lastPosted = id;
    else if (id === about.lastPosted) {
      // A job's last word is a comment that it posts and then seals.
      about.planAtLastWord = this.plan;
      if (about.plan) about.plan.askedAfter = id;
    }
    if (about.plan) about.plan.askedAt = this.github.now;
    if (isNew || !about.proposal || about.proposal.posted || !body.includes(about.proposal.text)) return;

    about.proposal.posted = true;
    this.#check(this.#holder === run, 'a plan was posted by a job that had been overtaken');
    const planId = /[0-9a-f]{7}/.exec(body)[0];
    const times = { commentId: id, askedAfter: id, askedAt: this.github.now };
    const bases = about.moments.map(({ pull }) => pull.base);
    this.plan = { ...about.proposal, ...times, id: planId, bases, sealer: run.sealer, edits: [], starts: 0, pushes: 0 };
    Object.assign(this.plan, { states: {}, landedSteps: new Set(), retakes: 0 });
    this.plan.session = [...about.proposal.session];
    for (const turn of about.turns) turn.kept = true;
  }

  jobStarted(run, phase, planText, isAfterDonePlan) {
    const about = this.#about(run);
    const command = this.commands.get(run.request.trigger);
    // A new key forgets which commands were handled. That can repeat planning, but no approval outlives its key.
    this.#check(command.startedUnder !== run.sealer, 'one command started two jobs');
    command.startedUnder = run.sealer;
    this.#check(!command.label || about.labelsSeen.has(command.id), 'a label counted after it was taken off');
    about.started = true;
    this.#holder = run;

    const plan = phase === 'execute' ? this.plan : undefined;
    this.#check(phase !== 'execute' || plan?.text === planText, 'what runs is not the newest plan');
    const scene = { command, plan, moments: about.moments, oracle: this, github: this.github, ...this.setting };
    const objection = whyNotStart(scene);
    this.#check(!objection, `a job to ${phase} started although ${objection}`);
    if (phase === 'ask') return void (about.session = []);
    if (!plan) return this.#planningStarted(command, about, isAfterDonePlan);

    this.#check(plan.sealer === run.sealer, 'a plan outlived its key');
    for (const [sha, shownAfter] of this.#shown) {
      if (command.name === 'approve' && approvers(scene, shownAfter).size >= this.setting.inputs.requiredApprovals) {
        this.#released.add(sha);
      }
    }
    const holdsWork = plan.edits.some(({ kept, pushed }) => kept && !pushed);
    about.mayOnlyPush = command.name === 'approve' && (holdsWork || plan.pushes > 0);
    this.reach(`${command.label ? 'label' : command.name} ${plan.starts > 0 ? 'resumes' : 'starts'} a plan`);
    if (command.place) this.reach(`a command in a ${command.place} starts a plan`);
    if (this.setting.inputs.requiredApprovals > 1) this.reach('a quorum starts a plan');
    Object.assign(plan, { starts: plan.starts + 1, askedAfter: about.lastPosted, askedAt: this.github.now });
    about.plan = plan;
    about.session = plan.session;
  }

  #planningStarted({ name, login, note }, about, isAfterDonePlan) {
    const isRevision = name === 'revise' && !isAfterDonePlan;
    if (name === 'revise' && isAfterDonePlan) this.reach('a finished plan is followed up');
    if (name !== 'continue') this.#authors = isRevision ? [...this.plan.authors, login] : [login];
    else if (note) this.#authors = [...this.#authors, login];
    // A plan that was finished but never posted is posted for free, unless there is more to say about it.
    if (name !== 'revise' && !note) about.proposal = this.#lastProposal;
    if (name !== 'continue') this.#draftSession = isRevision ? [...this.plan.session] : [];
    about.session = this.#draftSession;
    this.reach(`${name} starts planning`);
  }

  billed(run, phase, usd) {
    const { inputs } = this.setting;
    const about = this.#about(run);
    about.usd += usd;
    this.#check(this.#holder === run, 'two jobs were at work at once');
    this.#check(about.usd <= inputs[`${phase}BudgetUsd`], 'a command spent more than its budget');
    this.#check(this.knownUsd <= inputs.prBudgetUsd, 'the pull request spent more than its budget');
  }

  #asks(run) {
    return this.commands.get(run.request.trigger).name === 'ask';
  }

  /** `found` are the turns in the session that Claude was given. Gives the new one. */
  turnTaken(run, found) {
    const about = this.#about(run);
    const kept = this.setting.hasArtifacts ? about.session.filter((turn) => turn.kept) : [];
    this.#check(
      kept.every((turn) => found.includes(turn)),
      'a paid session was thrown away',
    );
    this.#check(!found.some(({ isQuestion }) => isQuestion) || this.#asks(run), "a question's session was resumed");
    if (kept.length > 0) this.reach(`a saved session is resumed to ${about.plan ? 'execute' : 'plan'}`);
    const turn = { isQuestion: this.#asks(run) };
    [about.session, about.turns].forEach((list) => list.push(turn));
    return turn;
  }

  askedToPlan(run, prompt) {
    const { note } = this.commands.get(run.request.trigger);
    if (!note || this.#about(run).heardAnswer) return;
    this.#check(prompt.includes(note), 'an answer did not reach the planner');
    this.#about(run).heardAnswer = true;
    this.reach('an answer reaches the planner');
  }

  #checkNotes(run, plan, prompt) {
    const { requiredApprovals, allowSelfApproval } = this.setting.inputs;
    for (const [trigger, { login, note, id }] of this.commands) {
      if (!note) continue;
      const mayPass = requiredApprovals === 1 && (allowSelfApproval || !plan.authors.includes(login));
      const isGiven = prompt.includes(note);
      this.#check(!isGiven || (mayPass && id > plan.commentId), 'Claude got a note that nobody approved');
      if (trigger !== run.request.trigger) continue;
      this.#check(isGiven || !mayPass, 'a note did not reach Claude');
      this.reach(isGiven ? 'a note reaches Claude' : 'a note is withheld');
    }
  }

  proposed(run, proposal, head) {
    this.proposals++;
    const about = this.#about(run);
    const seen = about.moments.flatMap(({ pull }) => Object.entries(pull.issue?.heads ?? {}));
    const [branch] = seen.find(([, commit]) => commit === head) ?? [];
    if (this.github.pull.issue) {
      const { name } = this.commands.get(run.request.trigger);
      const isOnDefault = about.moments.some(({ pull }) => pull.head === head);
      this.#check(isOnDefault || (name !== 'plan' && branch === this.plan.branch), 'a plan was made on another commit');
    }
    about.proposal = this.#lastProposal = { ...proposal, head, branch, authors: this.#authors, session: about.session };
  }

  #checkNothingLost(plan, present) {
    const lost = plan.edits.some((edit) => edit.kept && !edit.pushed && !present.includes(edit));
    this.#check(!lost, 'paid work was thrown away');
  }

  worked(run, { prompt, head, found, edit, asked }) {
    const { plan, edits, mayOnlyPush } = this.#about(run);
    this.#check(prompt.includes(plan.text), 'Claude was not given the approved text');
    this.#checkNotes(run, plan, prompt);
    this.#check(!prompt.includes('narwhal'), 'a question reached the approved run');
    this.#check(head === plan.head, 'Claude worked on another commit');
    this.#check(!mayOnlyPush, 'a second approval ran the plan again');
    this.#check(!found.some(({ finishes }) => finishes), 'finished work was paid for again');
    this.#check(asked.length > 0 && !asked.some((step) => plan.landedSteps.has(step)), 'a step was carried out twice');
    this.#check(!this.#about(run).isBlocked, 'the run went on past a blocked step');
    if (prompt.includes('blocked_steps')) {
      plan.retakes++;
      this.reach('blocked steps are taken up');
    }
    this.#checkNothingLost(plan, found);
    if (found.length > 0) this.reach(`unfinished work is taken up${this.setting.hasArtifacts ? '' : ' from git'}`);
    if (edit) [plan.edits, edits].forEach((list) => list.push(edit));
  }

  reported(run, { asked, report, edit }) {
    const about = this.#about(run);
    const { plan } = about;
    const stateOf = (step) =>
      report?.steps.find((entry) => entry.step === step)?.state ?? (report ? 'blocked' : 'unreported');
    for (const step of asked) plan.states[step] = stateOf(step);
    about.isBlocked = asked.some((step) => stateOf(step) === 'blocked');
    if (edit) edit.settles = asked.filter((step) => ['done', 'not-needed'].includes(stateOf(step)));
  }

  archived(run) {
    const about = this.#about(run);
    // Only with `actions: read` can a later run find what a dead one saved.
    if (!this.setting.seesRuns) return;
    about.savedUsd = about.usd;
    for (const each of [...about.edits, ...about.turns]) each.kept = true;
  }

  /** What a dead run saved cannot be opened with the new key. */
  keyChanged() {
    for (const about of this.#notes.values()) about.savedUsd = 0;
  }

  diffShown(sha) {
    if (!this.#shown.has(sha)) this.#shown.set(sha, this.github.lastId);
  }

  pushed(run, { sha, signedAs, parent, edits }, branch) {
    const about = this.#about(run);
    const { plan } = about;
    const { holdChanges, stepByStep } = this.setting.inputs;
    this.#check(this.#holder === run, 'a job pushed after it had been overtaken');
    this.#check(parent === plan.head, 'the commit is not on top of the planned one');
    this.#check(
      edits.every((edit) => plan.edits.includes(edit) && !edit.pushed),
      'work was pushed twice, or for another plan',
    );
    this.#check(
      ++plan.pushes <= plan.retakes + (stepByStep ? 3 : plan.hasHardStop ? 2 : 1),
      'a plan was carried out twice',
    );
    this.#checkNothingLost(plan, edits);

    const isHeld = ({ path }) =>
      holdChanges === 'always' || path.startsWith('.github/') || (holdChanges === 'unplanned' && path !== PLANNED_FILE);
    if (edits.some(isHeld)) {
      this.#check(this.#released.has(sha), 'changes that had to be held were pushed without a release');
      this.reach('held changes are pushed');
    }
    if (this.github.pull.issue) {
      const isNew = branch.startsWith('plangate/') && this.github.headOf(branch) === undefined;
      this.#check(plan.branch ? branch === plan.branch : isNew, "work on an issue was pushed to another's branch");
      if (!plan.branch && this.github.pull.head !== parent) this.reach('a plan outlives a move of the default branch');
      if (plan.branch) this.reach("a second push to an issue's branch");
      plan.branch = branch;
    }
    for (const edit of edits) edit.pushed = true;
    // A run that dies may take its word on a step with it, so only a living one's counts.
    about.settled = [...(about.settled ?? []), ...edits.flatMap(({ settles = [] }) => settles)];
    if (signedAs) this.reach('a commit is signed');
    plan.head = signedAs ?? sha;
  }

  #hasPull(branch) {
    return this.github.openedPulls.some(({ head }) => head === branch);
  }

  pullOpened(run, branch) {
    this.#check(branch === this.#about(run).plan.branch, 'a pull request was opened for another branch');
    this.#check(!this.#hasPull(branch), 'a second pull request was opened');
    this.reach('a pull request is opened');
  }

  ended(run, { outcome: { status, reason }, text }) {
    const about = this.#about(run);
    this.#check(reason !== 'internal-error', text);
    if (this.commands.get(run.request.trigger)?.place && status === 'refused') this.reach(`in a review, ${reason}`);
    this.reach(`${status}: ${reason}`);
    for (const edit of about.edits) edit.kept = true;
    // An execution that has finished its plan need not save.
    if (!['executed', 'no-changes'].includes(status)) for (const turn of about.turns) turn.kept = true;
    if (['executed', 'paused'].includes(status))
      for (const step of about.settled ?? []) about.plan.landedSteps.add(step);
    if (about.plan && ['executed', 'no-changes'].includes(status)) {
      about.plan.closed = true;
      const states = Object.values(about.plan.states);
      const ticks = text.split('[x]').length - 1;
      this.#check(states.length === about.plan.stepCount, 'a plan ended before all its steps were asked for');
      this.#check(!states.includes('blocked'), 'a plan with a blocked step was called done');
      this.#check(
        ticks === states.filter((state) => state === 'done').length,
        'the ticks are not what Claude reported',
      );
    }
    if (status === 'executed' && about.plan.branch)
      this.#check(this.#hasPull(about.plan.branch), 'no pull request was opened');
    if (status === 'rejected') about.planAtLastWord.closed = true;
  }
}
