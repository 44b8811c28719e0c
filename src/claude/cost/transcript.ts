import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import type { ModelCost } from '../../core/cost.js';
import { MAX_JSON_LINE_BYTES, parseJson, readLines } from '../../system/lines.js';
import { entriesIn, projectFolders, type Session, transcriptPath } from '../session.js';
import { modelUsageSchema, toModelCosts } from './usage.js';

/** The model name on messages that the CLI wrote itself, such as errors. */
export const SYNTHETIC_MODEL = '<synthetic>';

const COST_STATE_START = '\n{"type":"cost-state"';
const BLOCK_BYTES = 1024 * 1024;

const tokens = z.catch(z.number(), 0);
const time = z.pipe(z.string(), z.transform(Date.parse));
const costStateSchema = z.object({
  type: z.literal('cost-state'),
  modelUsage: modelUsageSchema,
  hasUnknownModelCost: z.optional(z.boolean()),
});
const entrySchema = z.discriminatedUnion('type', [
  costStateSchema,
  z.object({ type: z.literal('user'), uuid: z.string() }),
  z.object({
    type: z.literal('attachment'),
    timestamp: time,
    attachment: z.object({ type: z.literal('budget_usd'), used: z.number() }),
  }),
  z.object({
    type: z.literal('assistant'),
    timestamp: time,
    message: z.object({
      id: z.string(),
      model: z.string(),
      usage: z.object({
        input_tokens: tokens,
        output_tokens: tokens,
        cache_read_input_tokens: tokens,
        cache_creation_input_tokens: tokens,
      }),
    }),
  }),
]);
type TranscriptEntry = z.output<typeof entrySchema>;

/** Where and when a call began. */
export interface Position {
  offset: number;
  startedAt: number;
}

/** What one call left in the transcripts of a session and its subagents. */
export interface CallActivity {
  /** Each reply's tokens, not yet priced. */
  replies: { at: number; tokens: ModelCost }[];
  /** The CLI's last note of what this call had cost. */
  used: { at: number; usd: number };
  /** The session's running total, which cumulative CLIs write as they exit. */
  total?: ModelCost[];
  lastActiveAt: number;
}

export function transcriptSize(session: Session): number {
  const file = transcriptPath(session);
  return file ? fs.statSync(file).size : 0;
}

async function readEntries(
  file: string | undefined,
  start: number,
  onEntry: (entry: TranscriptEntry) => void,
): Promise<void> {
  if (!file) return;
  await readLines(fs.createReadStream(file, { start }), MAX_JSON_LINE_BYTES, (line) => {
    const entry = entrySchema.safeParse(parseJson(line)).data;
    if (entry) onEntry(entry);
  });
}

export async function hasUserMessage(session: Session, offset: number, uuid: string): Promise<boolean> {
  let found = false;
  await readEntries(transcriptPath(session), offset, (entry) => {
    found ||= entry.type === 'user' && entry.uuid === uuid;
  });
  return found;
}

function subagentTranscripts(session: Session, since: number): string[] {
  return projectFolders(session)
    .flatMap((folder) => entriesIn(folder, 'isDirectory').filter((each) => path.basename(each) === session.id))
    .flatMap((folder) => entriesIn(path.join(folder, 'subagents'), 'isFile'))
    .filter((file) => file.endsWith('.jsonl') && fs.statSync(file).mtimeMs >= since);
}

function totalIn(state: z.output<typeof costStateSchema>): ModelCost[] {
  return toModelCosts(state.modelUsage).map((each) => ({ ...each, priceUnknown: state.hasUnknownModelCost ?? false }));
}

export async function readCallActivity(session: Session, { offset, startedAt }: Position): Promise<CallActivity> {
  const activity: CallActivity = { replies: [], used: { at: 0, usd: 0 }, lastActiveAt: startedAt };
  // A reply has a line for each of its blocks, and the last has the final count.
  const replies = new Map<string, CallActivity['replies'][number]>();
  const onEntry = (entry: TranscriptEntry): void => {
    if (entry.type === 'cost-state') activity.total = totalIn(entry);
    if (!('timestamp' in entry) || !(entry.timestamp >= startedAt)) return;
    const at = entry.timestamp;
    activity.lastActiveAt = Math.max(activity.lastActiveAt, at);
    if (entry.type === 'attachment') {
      if (entry.attachment.used > activity.used.usd) activity.used = { at, usd: entry.attachment.used };
    } else if (entry.message.model !== SYNTHETIC_MODEL) {
      const { id, model, usage } = entry.message;
      const counts = {
        inputTokens: usage.input_tokens,
        outputTokens: usage.output_tokens,
        cacheReadTokens: usage.cache_read_input_tokens,
        cacheWriteTokens: usage.cache_creation_input_tokens,
      };
      replies.set(id, { at, tokens: { model, usd: 0, priceUnknown: false, ...counts } });
    }
  };
  for (const file of subagentTranscripts(session, startedAt)) await readEntries(file, 0, onEntry);
  await readEntries(transcriptPath(session), offset, onEntry);
  return { ...activity, replies: [...replies.values()] };
}

/** The running total that a cumulative CLI starts from. It is searched for backwards, being as a rule the last line. */
export function totalBefore(session: Session, offset: number): ModelCost[] {
  const file = transcriptPath(session);
  if (!file) return [];
  const descriptor = fs.openSync(file, 'r');
  const buffer = Buffer.alloc(BLOCK_BYTES);
  const read = (start: number, end: number): Buffer =>
    buffer.subarray(0, fs.readSync(descriptor, buffer, 0, Math.min(end - start, BLOCK_BYTES), start));
  try {
    for (let end = offset; end > COST_STATE_START.length;) {
      const start = Math.max(0, end - BLOCK_BYTES);
      const index = read(start, end).lastIndexOf(COST_STATE_START);
      if (index === -1) {
        end = start + COST_STATE_START.length;
        continue;
      }
      end = start + index;
      const [line = ''] = read(end + 1, offset)
        .toString()
        .split('\n', 1);
      const state = costStateSchema.safeParse(parseJson(line)).data;
      if (state) return totalIn(state);
    }
    return [];
  } finally {
    fs.closeSync(descriptor);
  }
}
