import type { CommandsRun } from '../../core/commands-run.js';
import { blocks, code } from '../../text/escape.js';
import { bullets, counted, fitText, folded } from './format.js';

// What Claude ran in a throwaway copy, as Plangate saw it.

const LIST_CHARS = 7_000;

/** `isAsked`: the workflow sets `run-while-planning`. */
export function commandsLine(ran: CommandsRun | undefined, isAsked: boolean): string {
  if (!ran && isAsked) return '**Claude could not run the code:** `run-while-planning` needs a sandbox.';
  if (!ran) return 'Claude could not run the code, as `run-while-planning` is off.';
  return ran.count === 0
    ? 'Claude could run commands in a throwaway copy, and ran none.'
    : `Claude ran ${counted(ran.count, 'command')} in a throwaway copy.`;
}

export function foldedCommands(ran: CommandsRun | undefined): string | undefined {
  if (!ran?.count) return undefined;
  const earlier = ran.count - ran.newest.length;
  return folded(
    `${counted(ran.count, 'command')} that Claude ran`,
    blocks(
      earlier > 0 && `The run's log also has ${counted(earlier, 'earlier command')}.`,
      bullets(
        ran.newest,
        LIST_CHARS,
        ({ command, failed }) => fitText(command, 250, code) + (failed ? ' (failed)' : ''),
      ),
    ),
  );
}
