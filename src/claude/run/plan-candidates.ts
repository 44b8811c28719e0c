import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { entriesIn, type Session } from '../session.js';
import type { Observation } from './observation.js';

const questionsSchema = z.object({
  questions: z.array(
    z.object({
      question: z.string(),
      options: z.catch(z.array(z.object({ label: z.string(), description: z.optional(z.string()) })), []),
    }),
  ),
});

/** Each plan file with the time of its last change. */
export type PlanFiles = Map<string, number>;

export function plansFolder(session: Session): string {
  return path.join(session.directory, 'plans');
}

export function listPlanFiles(session: Session): PlanFiles {
  // A subagent's notes are not the plan.
  const files = entriesIn(plansFolder(session), 'isFile').filter((file) => /(?<!-agent-[0-9a-f]+)\.md$/.test(file));
  return new Map(files.map((file) => [file, fs.statSync(file).mtimeMs]));
}

/** Where a plan in prose may be, best first. A plan file that has not changed since `before` holds an earlier revision. */
export function planCandidates(session: Session, before: PlanFiles, calls: Observation[], replies: string[]): string[] {
  const denied = calls
    .flatMap((call) => call.result?.permission_denials ?? [])
    .findLast((denial) => denial.tool_name === 'ExitPlanMode');
  const handedOver = denied?.tool_input.plan ?? calls.findLast((call) => call.exitPlanInput)?.exitPlanInput?.plan;
  const now = listPlanFiles(session);
  const written = [...now]
    .filter(([file, changedAt]) => before.get(file) !== changedAt)
    .sort(([, a], [, b]) => b - a)
    .map(([file]) => fs.readFileSync(file, 'utf8'));
  // Old CLIs fill in ExitPlanMode from the plan file, even when that is the earlier revision.
  const isStale = [...before].some(
    ([file, changedAt]) => now.get(file) === changedAt && fs.readFileSync(file, 'utf8') === handedOver,
  );
  const questions = questionsAsText(calls.findLast((call) => call.questionsInput)?.questionsInput);
  const candidates = [
    ...replies.toReversed(),
    typeof handedOver === 'string' && !isStale ? handedOver : '',
    ...written,
    questions,
  ];
  return [...new Set(candidates.filter((text) => text.trim() !== ''))];
}

function questionsAsText(input: unknown): string {
  const questions = questionsSchema.safeParse(input).data?.questions ?? [];
  return questions
    .map(({ question, options }) => {
      const choices = options.map(({ label, description }) => `- ${label}${description ? `: ${description}` : ''}`);
      return [question, choices.join('\n')].filter(Boolean).join('\n\n');
    })
    .join('\n\n');
}
