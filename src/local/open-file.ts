import fs from 'node:fs';
import path from 'node:path';
import { timestamp } from '../core/events.js';
import type { ReasonFor } from '../core/reasons.js';
import { livePlan } from '../gate/ledger/ledger.js';
import type { Keys } from '../state/keys.js';
import { type PlanFile, readPlanFile, type Unreadable } from '../state/plan-file.js';
import { code } from '../text/escape.js';
import { afterKill, emptyPlanFile } from './file-store.js';
import { Refused } from './refused.js';

const MAKE_ONE = 'Check its name, and that the job which ran `plangate plan` passed it on.';
const GET_ANOTHER = 'Use the file as the last command left it, or plan again into a new one.';

const PROBLEMS: Record<Unreadable, [reason: ReasonFor<'refused'>, what: string, fix: string]> = {
  missing: ['no-plan', 'does not exist', MAKE_ONE],
  empty: ['plan-tampered', 'is empty', GET_ANOTHER],
  'not-a-plan-file': ['plan-tampered', 'is not a plan file, or is damaged', GET_ANOTHER],
  damaged: ['plan-tampered', 'is damaged: it was cut short or changed', GET_ANOTHER],
  newer: ['no-plan', 'was written by a newer Plangate', 'Upgrade this one.'],
  'other-key': [
    'key-changed',
    'was sealed with another key',
    'Give every command the same `PLANGATE_STATE_KEY`, or without one the same Claude credential.',
  ],
};

export interface FilePlace {
  /** As the user gave it, and as a full path. */
  name: string;
  file: string;
  keys: Keys;
  /** Where it is unpacked. */
  folder: string;
}

async function read({ file, keys, folder }: FilePlace): Promise<PlanFile | Unreadable> {
  const content = await readPlanFile(file, keys, folder);
  return typeof content === 'string' ? content : afterKill(content, timestamp(Date.now()));
}

/** Moves what was unpacked to `folder`. */
export function movedTo(folder: string, content: PlanFile): PlanFile {
  const [transcript, pack] = [content.transcript, content.pack].map((file) => {
    const target = file && path.join(folder, path.basename(file));
    if (file && target) fs.renameSync(file, target);
    return target;
  });
  return { ...content, transcript, pack };
}

export async function openPlanFile(place: FilePlace): Promise<PlanFile> {
  const content = await read(place);
  if (typeof content !== 'string') return content;
  const [reason, what, fix] = PROBLEMS[content];
  throw new Refused(reason, `${code(place.name)} ${what}. ${fix}`);
}

/** What a new plan starts from. It never takes the place of the user's own file, or of work that is on no branch. */
export async function openForNewPlan(place: FilePlace): Promise<PlanFile> {
  const content = await read(place);
  const name = code(place.name);
  if (content === 'missing' || content === 'empty') return emptyPlanFile();
  if (typeof content === 'string') {
    const [reason, what] = PROBLEMS[content];
    throw new Refused(reason, `${name} exists, and ${what}. Delete it, or give \`--out\` another name.`);
  }
  const { ledger } = content.manifest;
  if (livePlan(ledger)?.work) {
    const fix = 'Apply it, use `--revise`, or give `--out` another name.';
    throw new Refused('plan-not-open', `${name} holds paid work that is on no branch yet. ${fix}`);
  }
  return livePlan(ledger) || ledger.draft ? content : emptyPlanFile();
}
