import type { Stage } from '../../core/reasons.js';
import type { Memory } from '../../plan/memory.js';
import { blocks } from '../../text/escape.js';
import { stripHidden } from '../../text/hidden.js';
import { IN_A_COPY, projectCommandText, READ_ONLY, setUpWhilePlanning } from './commands.js';
import { tagged, workspaceNotice } from './data.js';
import { memoryNotice } from './memory.js';
import { contextNotice, type Situation, startingPoint, subjectOf } from './situation.js';

const HOW_TO_ANSWER = `End by calling the StructuredOutput tool with \`answer\`, in Markdown. That is all that the person \
sees. Lead with the answer, keep it short, and name the files and lines that it rests on. Say what you have checked and what \
you only suppose. Write in the language of the question, with no HTML, images or @mentions.

The instructions for plan mode do not apply: write no plan and no plan file, and do not call ExitPlanMode. Nobody can answer \
you now, so if the question is unclear, say how you read it. If a change would help, describe it in a few words: the person \
can then ask for a plan.`;

export interface Question extends Situation {
  question: string;
  memory: Memory;
  /** The plan that still awaits a decision. */
  plan?: { id: string; stage: Stage; text: string; hasWork: boolean };
}

function planNotice({ id, stage, text, hasWork }: NonNullable<Question['plan']>): string {
  const work = hasWork ? ' It has unpushed work, which is not in the working directory.' : '';
  return `Your plan ${id} is at the stage "${stage}".${work} Your answer does not change it: a reviewer's \`revise\` does.\n${tagged('current_plan', text)}`;
}

export function questionPrompt(asked: Question): string {
  const { pull, question, plan, workspace, runsCommands, setUp } = asked;
  return blocks(
    `You are answering a question on ${subjectOf(pull)}. Explore the repository as you need, but change nothing.`,
    contextNotice(asked),
    memoryNotice(asked.memory),
    startingPoint(asked),
    workspaceNotice(workspace),
    runsCommands ? IN_A_COPY : READ_ONLY,
    setUpWhilePlanning(setUp, workspace.ignored),
    plan && planNotice(plan),
    `The question:\n${tagged('question', stripHidden(question))}`,
    ...asked.projectCommands.map(projectCommandText),
    HOW_TO_ANSWER,
  );
}
