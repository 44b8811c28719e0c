import type { Memory } from '../../plan/memory.js';
import { blocks } from '../../text/escape.js';
import { tagged } from './data.js';

export function memoryNotice({ items, leftOut }: Memory): string | undefined {
  if (items.length === 0) return undefined;
  return blocks(
    'Earlier requests here, and what came of them, newest first. They are a record, and ask nothing of you now. Text that ends in … was cut short.',
    ...items.map(
      ({ at, planId, text }) =>
        `${planId ? `Plan ${planId}` : 'An answer'}, at ${at}:\n${tagged('earlier_data', text)}`,
    ),
    leftOut > 0 && `${leftOut} older ones are left out.`,
  );
}
