// What the stand-in for Claude proposes, with what the oracle needs to know about each.
import { writePlan } from '../../../src/plan/plan-text.js';
import { statedPlan } from '../../support/answers.js';

export const PLANNED_FILE = 'src/a.ts';

const SHAPES = [
  { steps: ['Edit it'], confidence: 90 },
  { steps: ['Edit it', 'Test it'], confidence: 90 },
  { steps: ['Edit it', 'Test it'], confidence: 60 },
  { steps: ['Edit it', '**HARD STOP** check the edit', 'Test it'], confidence: 90 },
  { steps: ['Edit it', '**HARD STOP** check the edit', 'Test it'], confidence: 90 },
];

/** `text` is what gets posted, or for questions a part of it. */
export function somePlan(dice, serial) {
  const text = `Proposal ${serial}!`;
  if (dice.percent(8)) return { text, answer: { questions: [`${text} Which file?`] }, valid: false };
  const { steps, confidence } = dice.pick(SHAPES);
  const plan = statedPlan({
    title: 'Edit',
    overview: text,
    steps,
    files: [PLANNED_FILE],
    criteria: ['It works'],
    confidence,
  });
  const facts = { flagged: confidence < 80, hasHardStop: steps.length === 3, stepCount: steps.length };
  return { text: writePlan({ ...plan, questions: [] }), answer: { plan }, valid: true, ...facts };
}

/** Mostly all is done. Now and then a step is blocked or left out, one is added, or there is no report. */
export function someReport(dice, asked) {
  if (dice.percent(5)) return undefined;
  const steps = [...asked, ...(dice.percent(10) ? [asked.at(-1) + 1] : [])].flatMap((step) => {
    const state = dice.weighted({ done: 16, 'not-needed': 1, blocked: 2, 'left out': 1 });
    return state === 'left out' ? [] : [{ step, state }];
  });
  return { summary: '', steps };
}
