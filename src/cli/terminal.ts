import { styleText } from 'node:util';
import type { LogLine } from '../rehearsal/runner/workflow-commands.js';
import { revealInvisible } from '../text/invisible.js';

type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

const DIFF_STYLES: [RegExp, Style][] = [
  [/^(diff |index |--- |\+\+\+ )/, 'bold'],
  [/^@@/, 'cyan'],
  [/^\+/, 'green'],
  [/^-/, 'red'],
];

// A reader that has gone, as in `plangate demo | head`, must not stop the clean-up.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

/** Foreign text, with every control character replaced by its name, so that it cannot steer the terminal. */
export function printable(text: string): string {
  return revealInvisible(text.replaceAll('\r\n', '\n'));
}

export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return stream.isTTY && stream.hasColors() ? styleText(style, text) : text;
}

export function indent(text: string, margin: string): string {
  return text.replace(/^.*$/gm, (line) => (line === '' ? margin.trimEnd() : margin + line));
}

export function print(text = ''): void {
  process.stdout.write(`${text}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`plangate: ${printable(text)}\n`);
}

export function printHeading(text: string): void {
  print(`\n${paint('bold', `== ${text}`)}\n`);
}

export function paintDiff(diff: string): string {
  return printable(diff).replace(/^.+$/gm, (line) => {
    const style = DIFF_STYLES.find(([pattern]) => pattern.test(line))?.[1];
    return style ? paint(style, line) : line;
  });
}

/** A line of the action's log, as GitHub would show it. */
export function printLogLine({ text, command }: LogLine): void {
  if (!command) print(paint('dim', `  ${printable(text)}`));
  else if (command.name === 'group') print(paint('dim', `> ${printable(command.message)}`));
  else if (command.name === 'warning') print(paint('yellow', indent(printable(command.message), '  ')));
  else if (command.name === 'error') print(paint('red', indent(printable(command.message), '  ')));
}
