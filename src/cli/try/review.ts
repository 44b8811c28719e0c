import readline from 'node:readline';
import type { LocalCommand } from '../../gate/command-line.js';
import type { Ending } from '../../local/outputs.js';
import { runCommand } from '../../local/run.js';
import type { Invocation } from '../../local/setting.js';
import { renderComment } from '../markdown.js';
import { paint, print, printable, printHeading } from '../terminal.js';

type Choice = 'approve' | 'revise' | 'reject' | 'continue' | 'stop';

const USER = 'writer';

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

function choicesAfter({ report, text = '' }: Ending, earlier: Choice[]): Choice[] {
  // The one refusal that another answer can mend.
  if (report.reason === 'reason-required') return earlier;
  if (report.status !== 'failed') return CHOICES[report.status] ?? [];
  return text.includes('/claude continue') ? ['continue', 'stop'] : [];
}

function commandFor(choice: Exclude<Choice, 'stop'>, text: string): LocalCommand {
  if (choice === 'revise') return { name: choice, feedback: text };
  return choice === 'reject' ? { name: choice, reason: text } : { name: choice, note: text };
}

/** Goes from the task to the end of its plan, asking whenever Plangate does. Gives how each command ended. */
export async function review(invocation: Invocation, questions: Questions, task: string): Promise<Ending[]> {
  const isInterrupted = (): boolean => invocation.cancellation.aborted;
  const endings: Ending[] = [];
  let choices: Choice[] = [];
  let next: { command: LocalCommand; words: string } = { command: { name: 'plan', task }, words: task };
  for (;;) {
    printHeading(printable(`/claude ${next.command.name} ${next.words}`.trimEnd()));
    const ending = await runCommand(invocation, { command: next.command, actor: USER });
    endings.push(ending);
    print(`\n${renderComment(invocation.secrets.redact(ending.text ?? ending.problem ?? ''))}`);

    choices = choicesAfter(ending, choices);
    if (choices.length === 0 || isInterrupted()) return endings;
    // The end of the input is a no.
    const { choice, text } = (await questions.choose(choices)) ?? {
      choice: choices.includes('reject') ? 'reject' : 'stop',
      text: '',
    };
    if (choice === 'stop' || isInterrupted()) return endings;
    next = { command: commandFor(choice, text), words: text };
  }
}
