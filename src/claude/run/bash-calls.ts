import type { RanCommand } from '../../core/commands-run.js';
import type { CliEvent } from './events.js';
import { describeInput } from './log-lines.js';

/** The Bash commands of a call, those of subagents too, as its stream shows them. */
export class BashCalls {
  readonly #byId = new Map<string, RanCommand>();

  /** One whose result never came was cut short, and counts as failed. */
  get all(): RanCommand[] {
    return [...this.#byId.values()];
  }

  add(event: CliEvent): void {
    if (event.type === 'assistant') {
      for (const block of event.message.content) {
        if (block.type !== 'tool_use' || block.name !== 'Bash' || !block.id) continue;
        this.#byId.set(block.id, { command: describeInput(block.input), failed: true });
      }
    } else if (event.type === 'tool_result') {
      const ran = this.#byId.get(event.id);
      if (ran) ran.failed = event.failed;
    } else if (event.type === 'result') {
      for (const denial of event.permission_denials) this.#byId.delete(denial.tool_use_id ?? '');
    }
  }
}
