import type { Answer } from '../../plan/answer-schema.js';
import { withoutPlaceholders } from '../../plan/placeholder.js';
import { readAnswer } from '../../plan/read-answer.js';
import { SYNTHETIC_MODEL } from '../cost/transcript.js';
import { BashCalls } from './bash-calls.js';
import {
  ANSWER_TOOL,
  type AssistantEvent,
  type CliEvent,
  type InitEvent,
  type ResultEvent,
  type ToolInput,
} from './events.js';

/** Text beside a call of one of these is addressed to the user. Beside any other tool it is a passing remark. */
const CLOSING_TOOLS = [ANSWER_TOOL, 'ExitPlanMode', 'AskUserQuestion'];
const SUBAGENT_TOOLS = ['Agent', 'Task'];

interface Message {
  id?: string;
  /** Its earlier parts, each cut off by the output limit. */
  cutParts: string;
  texts: string[];
  tools: string[];
  isReply: boolean;
}

/** What a call's stream has shown so far. It keeps no tool results and no passing remarks. */
export class Observation {
  init?: InitEvent;
  result?: ResultEvent;
  /** The CLI's name for the last API error, such as `billing_error`. */
  errorKind?: string;
  /** Why the latest reply ended. */
  stopReason?: string;
  modelReplied = false;
  usedSubagents = false;
  /** How often in a row the CLI has told Claude to answer through the tool. */
  reminders = 0;
  /** The answers whose meaning is plain. They are taken from the stream, as a result loses them at a budget stop. */
  readonly answers: Answer[] = [];
  /** Of the answers that could not be read since the last real one, the one that says most. */
  rejectedAnswer?: ToolInput;
  /** The last inputs of the two tools through which old CLIs hand over a plan and questions. */
  exitPlanInput?: ToolInput;
  questionsInput?: ToolInput;

  readonly commands = new BashCalls();

  readonly #earlierReplies: string[] = [];
  #latest: Message = { cutParts: '', texts: [], tools: [], isReply: false };

  /** What Claude said to the user, oldest first and each whole. A result holds only the last part of the last. */
  get replies(): string[] {
    return [...this.#earlierReplies, ...this.#latestAsReply()];
  }

  /** The latest reply ended Claude's turn, so a limit that it tripped has cut nothing short. */
  get isFinished(): boolean {
    const { isReply, tools } = this.#latest;
    return (isReply && tools.length === 1) || (this.stopReason ?? this.result?.stop_reason) === 'end_turn';
  }

  add(event: CliEvent): void {
    this.commands.add(event);
    if (event.type === 'system' && event.subtype === 'init') this.init = event;
    else if (event.type === 'result') this.result = event;
    else if (event.type === 'reminder') this.reminders++;
    else if ('parent_tool_use_id' in event && event.parent_tool_use_id) this.usedSubagents = true;
    else if (event.type === 'assistant') this.#addMessage(event);
    else if (event.type === 'stream_event') {
      this.modelReplied = true;
      this.stopReason = event.event.delta.stop_reason;
    }
  }

  #latestText(): string {
    return this.#latest.cutParts + this.#latest.texts.join('\n\n');
  }

  #latestAsReply(): string[] {
    const text = this.#latestText();
    return text.trim() !== '' && this.#latest.tools.every((tool) => CLOSING_TOOLS.includes(tool)) ? [text] : [];
  }

  #beginMessage(id: string): void {
    // With no stop reason, the last message broke off and this one takes its place.
    let cutParts = this.stopReason ? '' : this.#latest.cutParts;
    if (this.stopReason === 'max_tokens') cutParts = this.#latestText();
    else if (this.stopReason) this.#earlierReplies.push(...this.#latestAsReply());
    this.#latest = { id, cutParts, texts: [], tools: [], isReply: false };
  }

  #addMessage({ message, error }: AssistantEvent): void {
    if (message.model === SYNTHETIC_MODEL) {
      this.errorKind = error ?? undefined;
      return;
    }
    if (message.id !== this.#latest.id) this.#beginMessage(message.id);
    this.modelReplied = true;
    this.errorKind = undefined;
    this.stopReason = message.stop_reason ?? undefined;
    for (const block of message.content) {
      if (block.type === 'text') this.#latest.texts.push(block.text);
      if (block.type === 'tool_use') this.#addToolCall(block.name, block.input);
    }
  }

  #addToolCall(name: string, input: ToolInput): void {
    this.#latest.tools.push(name);
    this.reminders = 0;
    this.usedSubagents ||= SUBAGENT_TOOLS.includes(name);
    if (name === 'ExitPlanMode') this.exitPlanInput = input;
    if (name === 'AskUserQuestion') this.questionsInput = input;
    if (name !== ANSWER_TOOL) return;
    const answer = readAnswer(input);
    if (!answer) {
      if (JSON.stringify(input).length >= JSON.stringify(this.rejectedAnswer ?? {}).length) this.rejectedAnswer = input;
      return;
    }
    if (withoutPlaceholders(answer)) this.rejectedAnswer = undefined;
    this.answers.push(answer);
    this.#latest.isReply = true;
  }
}
