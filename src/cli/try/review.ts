import type { Conversation, Turn } from '../conversation.js';
import { renderComment } from '../markdown.js';
import { print, printable, printHeading } from '../terminal.js';
import type { Choice, Questions } from './questions.js';

const CHOICES: Partial<Record<string, Choice[]>> = {
  'awaiting-approval': ['approve', 'revise', 'reject'],
  'needs-input': ['revise', 'reject'],
  held: ['approve', 'reject'],
  paused: ['continue', 'revise', 'stop'],
};

function choicesAfter({ outputs, replies }: Turn, earlier: Choice[]): Choice[] {
  // The one refusal that another answer can mend.
  if (outputs.reason === 'reason-required') return earlier;
  if (outputs.status !== 'failed') return CHOICES[outputs.status ?? ''] ?? [];
  return replies.some(({ body }) => body.includes('/claude continue')) ? ['continue', 'stop'] : [];
}

/** Goes from the task to the end of its plan, asking whenever Plangate does. Returns every run, in order. */
export async function review(conversation: Conversation, questions: Questions, task: string): Promise<Turn[]> {
  const isInterrupted = (): boolean => conversation.interrupted.aborted;
  const turns: Turn[] = [];
  let choices: Choice[] = [];
  for (let command = `/claude plan ${task}`; ;) {
    printHeading(printable(command));
    const turn = await conversation.say(command);
    turns.push(turn);
    for (const { body } of turn.replies) print(`\n${renderComment(body)}`);
    if (turn.replies.length === 0 && !isInterrupted()) {
      print(`Plangate posted no answer. Its log:\n${printable(turn.log)}`);
    }

    choices = choicesAfter(turn, choices);
    if (choices.length === 0 || isInterrupted()) return turns;
    // The end of the input is a no.
    const { choice, text } = (await questions.choose(choices)) ?? {
      choice: choices.includes('reject') ? 'reject' : 'stop',
      text: '',
    };
    if (choice === 'stop' || isInterrupted()) return turns;
    command = `/claude ${choice} ${text}`.trimEnd();
  }
}
