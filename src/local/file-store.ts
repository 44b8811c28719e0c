import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { NO_COST } from '../core/cost.js';
import type { AuditEvent } from '../core/events.js';
import { Failure, messageOf } from '../core/failure.js';
import type { Opened, Store } from '../flow/host.js';
import { EMPTY_LEDGER, type Ledger, livePlan, type OperationRef, type Saved } from '../gate/ledger/ledger.js';
import { deadOperationClosed, withSaved, withSpend, withWork } from '../gate/ledger/transitions.js';
import type { Archive } from '../state/archive.js';
import type { Keys } from '../state/keys.js';
import { type PlanFile, writePlanFile } from '../state/plan-file.js';
import type { PlanFileFacts } from '../state/plan-file-facts.js';
import { code } from '../text/escape.js';

const LATER_SESSION = 'The plan file keeps only its newest session, which is of later planning.';

export function emptyPlanFile(): PlanFile {
  const planFile = { id: randomBytes(8).toString('hex') };
  return { manifest: { sessionId: '', ledger: EMPTY_LEDGER, events: [], planFile } };
}

/** A file that names an operation was last written by a command that was killed. */
export function afterKill(content: PlanFile, now: string): PlanFile {
  const { ledger, planFile } = content.manifest;
  if (!ledger.active) return content;
  const closed = deadOperationClosed(withSpend(ledger, { ...NO_COST, lowerBound: true }), now);
  const ending = { outcome: { status: 'failed', reason: 'run-died' } } as const;
  return { ...content, manifest: { ...content.manifest, ledger: closed, planFile: { ...planFile, ending } } };
}

/** The plan file, for one command. It holds one session and one state of the work, and each write replaces it whole. */
export class FileStore implements Store {
  readonly needsCheckpoints = true;
  #content: PlanFile;
  #hasSaved = false;

  /** `folder` is private, and keeps what the file holds in the clear. With no `place`, nothing is written. `base` is the one that this command uses. */
  constructor(
    private readonly place: { file: string; keys: Keys } | undefined,
    private readonly folder: string,
    private readonly atStart: PlanFile,
    private readonly base: PlanFileFacts['base'],
  ) {
    this.#content = atStart;
  }

  get content(): PlanFile {
    return this.#content;
  }

  get hasSaved(): boolean {
    return this.#hasSaved;
  }

  get endingAtStart(): PlanFileFacts['ending'] {
    return this.atStart.manifest.planFile.ending;
  }

  open({ saved }: { saved?: Saved }): Promise<Opened> {
    const { manifest, transcript } = this.atStart;
    const isThere = saved !== undefined && saved.name === manifest.planFile.savedAs;
    // Resuming moves the transcript.
    const archive = isThere ? { ...this.atStart, transcript: this.#copy(transcript, 'resumed.jsonl') } : undefined;
    const loss = saved && !isThere ? { why: LATER_SESSION } : undefined;
    return Promise.resolve({ archive, loss, savedWork: this.atStart });
  }

  async save({ id, runId }: OperationRef, { manifest, transcript, pack }: Archive): Promise<{ saved: Saved }> {
    const saved = { name: id, runId, id: runId };
    const { sessionId, events } = manifest;
    const before = this.#content;
    const phase = manifest.ledger.active?.phase ?? 'plan';
    // Only `finish` writes a pause. After a kill before that, the next `apply` must show the pause, not go past it.
    const isPausing = phase === 'execute' && manifest.ledger.plan?.stage === 'paused';
    const ledger = isPausing ? { ...manifest.ledger, plan: before.manifest.ledger.plan } : manifest.ledger;
    // A plan can be applied until another takes its place, so it keeps its base until then.
    const base = phase === 'plan' && livePlan(ledger) ? before.manifest.planFile.base : this.base;
    await this.#write({
      transcript: this.#copy(transcript, 'saved.jsonl'),
      // While Claude revises a plan, the work on the old one stays.
      pack: this.#copy(pack, 'saved.pack') ?? before.pack,
      manifest: {
        ...manifest,
        ledger: withSaved(ledger, phase, saved, sessionId),
        events: [...this.atStart.manifest.events, ...events],
        lfsTree: pack ? manifest.lfsTree : before.manifest.lfsTree,
        planFile: { ...before.manifest.planFile, savedAs: id, base, ending: undefined },
      },
    });
    this.#hasSaved = true;
    return { saved };
  }

  /** Records how the command has ended. */
  finish(given: Ledger, events: AuditEvent[], facts: Pick<PlanFileFacts, 'plan' | 'ending'>): Promise<void> {
    const { manifest } = this.#content;
    const inFile = manifest.ledger.plan;
    let ledger = given;
    if (ledger.plan?.work && ledger.plan.work.commit !== inFile?.work?.commit) {
      // The newest work could not be saved, so the ledger names what was.
      ledger = withWork(ledger, inFile?.expectedHead === ledger.plan.expectedHead ? inFile.work : undefined);
    }
    const phase = manifest.ledger.active?.phase;
    const saved = phase === 'execute' ? inFile?.saved : undefined;
    if (saved) ledger = withSaved(ledger, 'execute', saved, manifest.sessionId);
    return this.#write({
      ...this.#content,
      manifest: {
        ...manifest,
        ledger,
        events: [...this.atStart.manifest.events, ...events],
        proposal: ledger.draft && manifest.proposal,
        planFile: { ...manifest.planFile, ...(facts.plan && { base: this.base }), ...facts },
      },
    });
  }

  #copy(file: string | undefined, name: string): string | undefined {
    const target = path.join(this.folder, name);
    if (file !== undefined) fs.copyFileSync(file, target);
    return file && target;
  }

  async #write(given: PlanFile): Promise<void> {
    const { place } = this;
    const content = given.manifest.ledger.plan?.work ? given : { ...given, pack: undefined };
    if (place) {
      await writePlanFile(place.file, content, place.keys).catch((error: unknown) => {
        throw new Failure('save-failed', `${code(place.file)} could not be written: ${code(messageOf(error))}.`);
      });
    }
    this.#content = content;
  }
}
