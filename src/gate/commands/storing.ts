import { LIMITS } from '../../core/limits.js';
import { clip } from '../../text/escape.js';
import type { Secrets } from '../../text/secrets.js';
import type { Command } from './parse.js';

/** A command's words go into the record, which anyone can decode. */
export function fitToStore(command: Command, secrets: Secrets): Command {
  const note = (text: string): string => clip(secrets.redact(text), LIMITS.noteChars);
  switch (command.name) {
    case 'plan':
      return { ...command, task: secrets.redact(command.task) };
    case 'revise':
      return { ...command, feedback: secrets.redact(command.feedback) };
    case 'approve':
    case 'continue':
      return { ...command, note: note(command.note) };
    case 'reject':
      return { ...command, reason: note(command.reason) };
    default:
      return command;
  }
}
