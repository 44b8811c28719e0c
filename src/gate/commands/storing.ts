import { LIMITS } from '../../core/limits.js';
import { clip } from '../../text/escape.js';
import type { Secrets } from '../../text/secrets.js';

type Words = Partial<Record<'name' | 'task' | 'feedback' | 'question' | 'note' | 'reason', string>>;

/** A command's words go into the record, which anyone can decode. */
export function fitToStore<C extends Words>(command: C, secrets: Secrets): C {
  const { task, feedback, question, note, reason } = command;
  const short = (text: string): string => clip(secrets.redact(text), LIMITS.noteChars);
  return {
    ...command,
    ...(task !== undefined && { task: secrets.redact(task) }),
    ...(feedback !== undefined && { feedback: secrets.redact(feedback) }),
    ...(question !== undefined && { question: secrets.redact(question) }),
    ...(note !== undefined && { note: short(note) }),
    ...(reason !== undefined && { reason: short(reason) }),
  };
}
