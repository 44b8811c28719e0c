import * as z from 'zod/mini';
import { checkSize, LIMITS } from '../core/limits.js';
import { blocks, clip, code, fence, inline } from '../text/escape.js';
import { freeText } from '../text/markdown/free-text.js';
import { safeMarkdown } from '../text/markdown/safe-markdown.js';
import { type Answer, questionsIn, type StatedPlan } from './answer-schema.js';
import { repositoryPath } from './paths.js';
import { withoutPlaceholders } from './placeholder.js';
import type { Plan } from './plan.js';
import { numberedList, type PlanContent, writePlan } from './plan-text.js';
import { asksQuestions, readProse, withoutChatter } from './prose/read.js';
import { wordingAsMarkdown } from './wording.js';

/** What Claude came back with from planning, ready to post. Only a `plan` can be approved. */
export const proposalSchema = z.object({
  kind: z.enum(['plan', 'questions', 'answer', 'invalid']),
  text: z.string(),
  /** Why it is invalid. Each completes "This cannot be approved: …". */
  problems: z.array(z.string()),
});

export type Proposal = z.infer<typeof proposalSchema>;

const SMALLER = 'Ask for a smaller plan.';
const MOST_PROBLEMS = 5;
const READ_FROM_PROSE = '_Claude gave the plan above as free text. Plangate enforces only what it read from it:_';

export const NO_PLAN: Proposal = { kind: 'invalid', text: 'Claude gave no plan.', problems: ['it is not a plan'] };

function checkLength(text: string): void {
  checkSize('The plan', text.length, LIMITS.planChars, 'characters', SMALLER);
}

function missingParts({ steps, files, criteria }: Plan | PlanContent): string[] {
  checkSize('The plan', steps.length, LIMITS.planSteps, 'steps', SMALLER);
  const parts = { steps, files, 'acceptance criteria': criteria };
  const missing = Object.entries(parts).flatMap(([name, items]) => (items.length === 0 ? [name] : []));
  return missing.length > 0 ? [`it has no ${missing.join(', no ')}`] : [];
}

function fromStatedPlan(stated: StatedPlan, questions: string[], workspace: string): Proposal {
  checkLength(JSON.stringify(stated));
  const hasWords = (text: string): boolean => text.trim() !== '';
  const located = stated.files.map((file) => ({ ...file, found: repositoryPath(file.path, workspace) }));
  const content: PlanContent = {
    ...stated,
    files: located.map(({ path, found, change }) => ({ path: found ?? path, change })),
    criteria: stated.criteria.filter(hasWords),
    risks: stated.risks.filter(hasWords),
    questions,
  };
  const problems = [
    ...missingParts(content),
    ...stated.steps.flatMap(({ text }, index) => (hasWords(text) ? [] : [`step ${index + 1} has no text`])),
    ...located.flatMap(({ path, found }) =>
      found === undefined ? [`${code(clip(path, 200))} is not a path in the repository`] : [],
    ),
  ].slice(0, MOST_PROBLEMS);
  const kind = problems.length === 0 ? 'plan' : questions.length > 0 ? 'questions' : 'invalid';
  return { kind, text: writePlan(content), problems };
}

/** An answer beside a plan or questions leads them in. */
function fromAnswer(stated: Answer, workspace: string): Proposal {
  const { plan, answer = '' } = stated;
  const questions = questionsIn(stated);
  if (plan) return fromStatedPlan({ ...plan, overview: blocks(answer, plan.overview) }, questions, workspace);
  checkLength([answer, ...questions].join('\n'));
  const text = blocks(freeText(answer), numberedList(questions));
  return { kind: questions.length > 0 ? 'questions' : 'answer', text, problems: [] };
}

interface Prose extends ReturnType<typeof readProse> {
  text: string;
  asks: boolean;
}

function read(reply: string, workspace: string): Prose {
  checkLength(reply);
  const text = safeMarkdown(withoutChatter(reply));
  const { plan, doubts } = readProse(text, workspace);
  return { text, plan, doubts, asks: asksQuestions(text, plan) };
}

/** Meant as the plan, whether or not it can be read. An older draft must not take its place. */
function isMeantAsPlan({ text, plan }: Prose): boolean {
  const hasPart = plan.steps.length > 0 || plan.files.length > 0 || plan.confidence !== undefined;
  return hasPart || text.includes('HARD STOP') || (text.match(/^#{1,6} /gm)?.length ?? 0) > 1;
}

/** The reviewer gets Claude's text whole, and below it what Plangate has read from it. */
function fromProse({ text, plan, doubts, asks }: Prose, questions: string[]): Proposal {
  const problems = [...missingParts(plan), ...doubts].slice(0, MOST_PROBLEMS);
  if (problems.length > 0) return { kind: asks ? 'questions' : 'invalid', text: freeText(text), problems };
  const content: PlanContent = {
    title: inline(plan.title),
    overview: blocks(plan.title === '' ? text : text.replace(/^# .*\n/, ''), READ_FROM_PROSE),
    steps: plan.steps.map((step) => ({ ...step, text: wordingAsMarkdown(step.text) })),
    files: plan.files.map((path) => ({ path })),
    criteria: plan.criteria.map(wordingAsMarkdown),
    risks: [],
    confidence: plan.confidence,
    questions,
  };
  return { kind: 'plan', text: writePlan(content), problems };
}

/** The last real answer. A plan that lacks a part does not take the place of a whole one, and nor does an `answer`. */
function fromAnswers(answers: readonly Answer[], workspace: string): Proposal | undefined {
  const proposals = answers
    .flatMap((answer) => withoutPlaceholders(answer) ?? [])
    .filter(({ plan, questions, answer }) => plan ?? questions ?? answer)
    .map((answer) => fromAnswer(answer, workspace));
  return proposals.findLast(({ kind }) => kind === 'plan' || kind === 'questions') ?? proposals.at(-1);
}

function fromRejected(json: string): Proposal {
  checkLength(json);
  return { kind: 'invalid', text: fence(json, 'json'), problems: ['it does not fit the schema'] };
}

/**
 * What Claude stated, or else the first of `texts` that is meant as a plan, or else the answer that could not be read.
 * Nothing if it said nothing.
 */
export function propose(
  { answers, texts, rejectedAnswer }: { answers: readonly Answer[]; texts: readonly string[]; rejectedAnswer?: string },
  workspace: string,
): Proposal | undefined {
  const stated = fromAnswers(answers, workspace);
  if (stated) return stated;

  const candidates = texts.map((text) => read(text, workspace)).filter(({ text }) => text !== '');
  const meant = candidates.find(isMeantAsPlan) ?? candidates.find(({ asks }) => asks);
  if (!meant && rejectedAnswer !== undefined) return fromRejected(rejectedAnswer);
  const chosen = meant ?? candidates.toSorted((a, b) => b.text.length - a.text.length)[0];
  if (!chosen) return undefined;
  const laterQuestions = candidates.slice(0, candidates.indexOf(chosen)).filter(({ asks }) => asks);
  return fromProse(
    chosen,
    laterQuestions.map(({ text }) => text),
  );
}

/** The reply to a question: what Claude stated, in whatever part of the schema, or else its longest reply in prose. */
export function replyIn(
  {
    answers,
    replies,
    rejectedAnswer,
  }: { answers: readonly Answer[]; replies: readonly string[]; rejectedAnswer?: string },
  workspace: string,
): Proposal | undefined {
  const stated = fromAnswers(answers, workspace);
  if (stated) return stated;
  const prose = replies.toSorted((a, b) => b.length - a.length)[0];
  const terse = answers.findLast(({ answer }) => answer?.trim())?.answer;
  const words = prose ?? terse ?? (rejectedAnswer && fence(rejectedAnswer, 'json'));
  return words ? fromAnswer({ answer: words }, workspace) : undefined;
}

/** After the repair round. Of two that are both invalid, the one with more to read is posted. */
export function betterProposal(first: Proposal, repaired: Proposal): Proposal {
  return repaired.kind !== 'invalid' || repaired.text.length >= first.text.length ? repaired : first;
}
