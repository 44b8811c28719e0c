import readline from 'node:readline';
import type { Conversation, Turn } from '../conversation.js';
import { renderComment } from '../markdown.js';
import { paint, print, printable, printHeading } from '../terminal.js';

type Choice = 'approve' | 'revise' | 'reject' | 'continue' | 'stop';

const FORMS: Record<Choice, string> = {
  approve: 'approve [note]',
  revise: 'revise <feedback>',
  reject: 'reject [reason]',
  continue: 'continue [answer]',
  stop: 'stop',
};

interface Answer {
  choice: Choice;
  text: string;
}

/** Reads answers from standard input, a line each, whether it is a terminal or a pipe. */
export class Questions {
  // The terminal keeps its own line editing, so Ctrl-C stays a signal.
  readonly #reader = readline.createInterface({ input: process.stdin, terminal: false });
  // Made at once, so that piped lines wait here until they are asked for.
  readonly #lines: AsyncIterator<string, undefined> = this.#reader[Symbol.asyncIterator]();

  async confirm(question: string): Promise<boolean> {
    return /^y(es)?$/i.test((await this.#ask(`${question} [y/N]`)) ?? '');
  }

  /** Nothing when the input has ended. Only a whole word counts, because an approval must not be a slip. */
  async choose(choices: readonly Choice[]): Promise<Answer | undefined> {
    for (;;) {
      const line = await this.#ask(`${choices.map((choice) => FORMS[choice]).join(' | ')} >`);
      if (line === undefined) return undefined;
      // The comments above the question say to type the prefix, so it is allowed.
      const [, word = '', text = ''] = /^(?:\/claude\s+)?(\S*)\s*(.*)$/is.exec(line) ?? [];
      const choice = choices.find((each) => each === word.toLowerCase());
      if (choice === undefined) print(`Type one of: ${choices.join(', ')}.`);
      else if (choice === 'revise' && text === '') print(`Say what should change: ${FORMS.revise}.`);
      else return { choice, text };
    }
  }

  /** A question that is open ends without an answer. */
  close(): void {
    this.#reader.close();
  }

  async #ask(prompt: string): Promise<string | undefined> {
    process.stdout.write(`\n${paint('bold', prompt)} `);
    const { value } = await this.#lines.next();
    // A terminal echoes what is typed. A pipe does not.
    if (value === undefined || !process.stdin.isTTY) print(printable(value ?? ''));
    return value?.trim();
  }
}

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
