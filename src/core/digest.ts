import { createHash } from 'node:crypto';

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function planId(plan: { text: string; head: string; base: string; revision: number }): string {
  const hash = sha256(JSON.stringify([plan.text, plan.head, plan.base, plan.revision]));
  // Starting at a digit, an id cannot be taken for the first word of an approval's note.
  return /\d.{6}/.exec(hash)?.[0] ?? hash.slice(0, 7);
}
