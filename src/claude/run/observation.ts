import type { AssistantEvent, CliEvent, InitEvent, ResultEvent, ToolInput } from './events.js';
import { SYNTHETIC_MODEL } from '../cost/transcript.js';

/** What a call's stream has shown so far. It keeps the latest reply and nothing that grows with the call. */
export class Observation {
  init?: InitEvent;
  result?: ResultEvent;
  /** The CLI's name for the last API error, such as `billing_error`. */
  errorKind?: string;
  /** Why the latest reply ended. */
  stopReason?: string;
  modelReplied = false;
  /** The last inputs of the two tools through which old CLIs hand over a plan and questions. */
  exitPlanInput?: ToolInput;
  questionsInput?: ToolInput;

  private messageId?: string;
  private blocks: string[] = [];
  /** Earlier parts of the latest reply, each cut off by the output limit. */
  private cutParts = '';

  /** The latest reply, whole. A result holds only its last part. */
  get reply(): string {
    return this.cutParts + this.blocks.join('\n\n');
  }

  add(event: CliEvent): void {
    if (event.type === 'system' && event.subtype === 'init') this.init = event;
    else if (event.type === 'result') this.result = event;
    else if (event.type === 'assistant' && !event.parent_tool_use_id) this.addMessage(event);
    else if (event.type === 'stream_event' && !event.parent_tool_use_id) {
      this.modelReplied = true;
      this.stopReason = event.event.delta.stop_reason;
    }
  }

  private addMessage({ message, error }: AssistantEvent): void {
    if (message.model === SYNTHETIC_MODEL) {
      this.errorKind = error ?? undefined;
      return;
    }
    if (message.id !== this.messageId) {
      // With no stop reason, the last message broke off and this one takes its place.
      if (this.stopReason) this.cutParts = this.stopReason === 'max_tokens' ? this.reply : '';
      this.messageId = message.id;
      this.blocks = [];
    }
    this.modelReplied = true;
    this.errorKind = undefined;
    this.stopReason = message.stop_reason ?? undefined;
    for (const block of message.content) {
      if (block.type === 'text') this.blocks.push(block.text);
      if (block.type === 'tool_use' && block.name === 'ExitPlanMode') this.exitPlanInput = block.input;
      if (block.type === 'tool_use' && block.name === 'AskUserQuestion') this.questionsInput = block.input;
    }
  }
}
