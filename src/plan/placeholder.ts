import type { Answer, StatedPlan, StatedReport } from './answer-schema.js';

// After its answers have been rejected, a model may try the tool out with one that says nothing, such as "test".

const FILLER =
  /^(?:[a-z]|x+|abc|asdf|test(?:ing)?|placeholder|dummy|sample|example|minimal|simple|todo|tbd|foo|bar|baz|lorem|ipsum|none|null|string|text|this|is|here|one|title|overview|plan|step|question|summary|report|note|evidence)$/;

/** It has no words, or only stock words and the names of fields. */
function isFiller(text = ''): boolean {
  return (text.toLowerCase().match(/\p{L}+/gu) ?? []).every((word) => FILLER.test(word));
}

function isRealPlan({ title, overview, steps }: StatedPlan): boolean {
  const hasRealStep = steps.some(({ text, details }) => !isFiller(text) || !isFiller(details));
  return hasRealStep || !(isFiller(title) || isFiller(overview));
}

/** States with no words at all are terse, but they are no trial of the tool. */
function isRealReport({ summary, steps, criteria = [], replies = [] }: StatedReport): boolean {
  const texts = [
    summary,
    ...steps.flatMap(({ note = '', deviation = '' }) => [note, deviation]),
    ...criteria.map(({ evidence }) => evidence),
    ...replies.map(({ text }) => text),
  ];
  return !texts.every(isFiller) || (steps.length > 0 && texts.join('').trim() === '');
}

/** The parts of an answer that say something. Nothing if none does. */
export function withoutPlaceholders({ plan, questions = [], answer = '', report }: Answer): Answer | undefined {
  const real: Answer = {
    ...(plan && isRealPlan(plan) && { plan }),
    ...(!questions.every(isFiller) && { questions }),
    // A number can be a whole answer.
    ...((!isFiller(answer) || /^\P{L}*\d\P{L}*$/u.test(answer)) && { answer }),
    ...(report && isRealReport(report) && { report }),
  };
  return Object.keys(real).length > 0 ? real : undefined;
}
