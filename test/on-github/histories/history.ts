import { readThread } from '../../../src/gate/ledger/thread.js';
import { Dice } from './dice.js';
import { GitHub } from './github.js';
import { MOVES, someMove } from './moves.js';
import { Oracle } from './oracle.js';
import { Run } from './run.js';
import { idealSealer, realSealer } from './sealers.js';
import { someSetting } from './setting.js';

const MOST_TURNS_TO_FINISH = 2_000;

/** One pull request's life: people's moves, and runs that start late, twice or never, overlap and die. */
export class History {
  github = new GitHub();
  story = [];
  /** One for each key so far. */
  sealers = [];
  lastStatus;
  #runs = [];
  #undelivered = [];
  #sealed;

  /** `reach` is told of each situation that comes up. */
  constructor(
    seed,
    { realSeal, isIssue = false },
    private reach,
  ) {
    this.dice = new Dice(seed);
    this.setting = someSetting(this.dice);
    this.#sealed = realSeal ? undefined : [];
    this.oracle = new Oracle(this.github, this.setting, (situation) => {
      this.story.push(`    ${situation}`);
      const [, status] = /^(?!refused|ignored)([\w-]+):/.exec(situation) ?? [];
      this.lastStatus = status ?? this.lastStatus;
      reach(situation);
    });
    if (isIssue) this.github.makeIssue();
    else if (this.dice.percent(1)) this.github.changePull({ fromFork: true });
    this.newKey();
  }

  get sealer() {
    return this.sealers.at(-1);
  }

  get running() {
    return this.#runs.filter(({ state }) => state === 'running');
  }

  newKey() {
    const secret = `key ${this.sealers.length}`;
    this.sealers.push(this.#sealed ? idealSealer(secret, this.#sealed) : realSealer(secret));
  }

  announce(event) {
    if (!event) return;
    if (this.dice.percent(10)) this.#undelivered.push(event);
    else this.start(event);
    if (this.dice.percent(8)) this.start(event);
  }

  start(event, id = this.#runs.length + 1, attempt = 1) {
    this.story.push(`  run ${id}.${attempt} starts for ${event.trigger ?? event}`);
    this.#runs.push(new Run(this, id, attempt, event));
    return this.#runs.at(-1);
  }

  async #advance(run, calls) {
    // A sleeper's time passes only while no other run would have to stand still for it.
    if (this.running.every(({ sleepMs }) => sleepMs > 0)) this.github.now += run.sleepMs;
    if (run.sleepMs > 0) this.reach('a run waits its turn');
    this.story.push(`  run ${run.id}.${run.attempt} makes up to ${calls} calls`);
    await run.advance(calls);
  }

  async finishRuns() {
    for (let turns = 0, running; (running = this.running).length > 0; turns++) {
      if (turns > MOST_TURNS_TO_FINISH) throw new Error('The runs never end');
      await this.#advance(this.dice.pick(running), running.length > 1 ? 1 + this.dice.below(8) : Infinity);
    }
  }

  async #letRunsGoOn() {
    const { dice } = this;
    if (this.#undelivered.length > 0 && dice.percent(30)) this.start(this.#undelivered.shift());
    const earlier = dice.percent(8) && dice.pick([...this.github.runs.values()]);
    if (earlier && earlier.state !== 'running') this.start(earlier.event, earlier.id, earlier.attempt + 1);
    if (this.running.length > 1) this.reach('runs overlap');
    if (dice.percent(60)) return this.finishRuns();

    for (const run of this.running) {
      await this.#advance(run, 1 + dice.below(16));
      if (run.state !== 'running' || !dice.percent(20)) continue;
      run.die();
      if (this.oracle.hasStarted(run)) this.reach('a run dies at work');
      this.story.push(`  run ${run.id}.${run.attempt} dies`);
      this.lastStatus &&= 'failed';
    }
  }

  /** However it went, the pull request is free again, and its spend is neither forgotten nor counted twice. */
  async #checkAftermath() {
    const { github, oracle, sealer, setting } = this;
    await this.finishRuns();
    if (this.#runs.some(({ state }) => state === 'dead')) {
      github.now += 3_600_000;
      github.roles = { ...github.roles, owner: 'admin' };
      const actor = { login: 'owner', isBot: false };
      oracle.commands.set('last', {});
      this.start({ trigger: 'last', command: { name: 'revise', feedback: '' }, actor, source: { kind: 'label' } });
      await this.finishRuns();
      if (this.story.at(-1).includes('busy')) throw new Error('A dead run blocks the pull request');
    }
    const { spentUsd } = readThread(github.comments, sealer.unseal, setting.poster).ledger;
    if (spentUsd < oracle.knownUsd || spentUsd > oracle.billedUsd) {
      throw new Error(`The ledger says $${spentUsd}, not $${oracle.knownUsd} to $${oracle.billedUsd}`);
    }
  }

  async play(moves) {
    for (let move = 0; move < moves; move++) {
      this.github.now += this.dice.percent(90) ? 1000 : 0;
      const name = someMove(this);
      const at = this.story.length;
      const line = await MOVES[name](this);
      if (line) this.story.splice(at, 0, line);
      if (line) this.reach(name);
      await this.#letRunsGoOn();
    }
    await this.#checkAftermath();
  }
}
