import * as z from 'zod/mini';

// What Claude states at the end of a call. The descriptions are part of what it is told.
// The objects are strict, so that a misspelt `hardStop` goes back to Claude and is not dropped.

function described<T extends z.ZodMiniType>(schema: T, description: string): T {
  z.globalRegistry.add(schema, { description });
  return schema;
}

const text = (description: string): z.ZodMiniString => described(z.string(), description);

const planSchema = z.strictObject({
  title: text('One line, fit to be the subject of a commit.'),
  overview: text('Markdown: the state now, the state wanted, the approach, and existing code to reuse.'),
  steps: z.array(
    z.strictObject({
      text: text('One concrete action, on one line, with no number.'),
      details: z.optional(text('Markdown: what a reviewer needs to judge this step.')),
      hardStop: z.optional(
        described(z.boolean(), 'True makes the run pause after this step, until a person has checked it.'),
      ),
    }),
  ),
  files: described(
    z.array(
      z.strictObject({
        path: text("A path or a narrow glob, from the repository's root."),
        change: z.enum(['create', 'modify', 'delete']),
      }),
    ),
    'Every file that will change, and none that is only read. A rename is a delete and a create.',
  ),
  criteria: described(z.array(z.string()), 'Acceptance criteria: things that can be checked when the work is done.'),
  risks: described(z.array(z.string()), 'What could go wrong.'),
  confidence: described(
    z.number().check(z.gte(0), z.lte(100)),
    'From 0 to 100: how likely the plan is to work as written.',
  ),
});

const reportSchema = z.strictObject({
  summary: text('Markdown, a few sentences: what you did and what you did not do.'),
  steps: described(
    z.array(
      z.strictObject({
        step: described(z.number(), "The step's number in the plan, from 1."),
        state: described(z.enum(['done', 'not-needed', 'blocked']), 'A step that is only partly done is blocked.'),
        note: z.optional(text('Why it was not needed, or what blocks it and what you need from a person.')),
        deviation: z.optional(
          text('Markdown: how the work differs from the approved step, and why. Leave it out if it does not.'),
        ),
      }),
    ),
    'One entry for each step that you were asked to carry out.',
  ),
  criteria: z.optional(
    described(
      z.array(
        z.strictObject({
          criterion: described(z.number(), "The criterion's number in the plan, from 1."),
          met: z.boolean(),
          evidence: text('What you ran or read, and what it showed.'),
        }),
      ),
      'Only the acceptance criteria that you have checked.',
    ),
  ),
  replies: z.optional(
    described(
      z.array(
        z.strictObject({
          thread: described(z.number(), "The thread's id, as you were given it."),
          text: text('Markdown, to the reviewer: what you changed, or why you did not.'),
        }),
      ),
      'Only when you are asked to answer review threads.',
    ),
  ),
});

export const answerSchema = z.strictObject({
  plan: z.optional(described(planSchema, 'When you are asked to plan.')),
  questions: z.optional(described(z.array(z.string()), 'In place of a plan, when you cannot plan without answers.')),
  answer: z.optional(text('Markdown, in place of a plan: the reply to a question, or why nothing needs changing.')),
  report: z.optional(described(reportSchema, 'When you are asked to carry out an approved plan.')),
});

export type Answer = z.infer<typeof answerSchema>;
export type StatedPlan = z.infer<typeof planSchema>;
export type StatedReport = z.infer<typeof reportSchema>;

/** The same for every call, so that the tool list, and with it the prompt cache, holds across phases. */
export function answerJsonSchema(): string {
  return JSON.stringify(z.toJSONSchema(answerSchema, { target: 'draft-7' }));
}

/** The answer with each of its free texts put through `change`. */
export function mapTexts(answer: Answer, change: (text: string) => string): Answer {
  const json = JSON.stringify(answer, (key, value: unknown) =>
    typeof value === 'string' && key !== 'state' && key !== 'change' ? change(value) : value,
  );
  return answerSchema.parse(JSON.parse(json));
}

export function questionsIn({ questions = [] }: Answer): string[] {
  return questions.filter((question) => question.trim() !== '');
}
