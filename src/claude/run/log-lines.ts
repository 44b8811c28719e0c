import { oneLine } from '../../system/excerpt.js';
import { SYNTHETIC_MODEL } from '../cost/transcript.js';
import { ANSWER_TOOL, type CliEvent, type ToolInput } from './events.js';

/** The field that says most about a tool call, best first. */
const MAIN_FIELDS = ['command', 'file_path', 'notebook_path', 'pattern', 'url', 'query', 'skill', 'description'];

/** Values are shown as they are: JSON's escapes would hide a secret from redaction. */
export function describeInput(input: ToolInput): string {
  const main = MAIN_FIELDS.map((field) => input[field]).find((value) => typeof value === 'string');
  if (main !== undefined) return oneLine(main);
  const fields = Object.entries(input).map(([name, value]) =>
    typeof value === 'string' || typeof value === 'number' ? `${name}: ${value}` : name,
  );
  return oneLine(fields.join(', '));
}

/** The lines of the live log for one event. */
export function logLines(event: CliEvent): string[] {
  if (event.type === 'system') {
    if (event.subtype === 'init') {
      const version = event.claude_code_version ?? 'of unknown version';
      return [`Claude Code ${version}, ${event.model ?? 'default model'}, ${event.permissionMode} mode`];
    }
    if (event.subtype === 'plugin_install') {
      return [
        oneLine(`The marketplace "${event.name}" could not be installed: ${event.error ?? 'no reason given'}`, 500),
      ];
    }
    const problem = event.error_status ? `answered ${event.error_status}` : 'could not be reached';
    return [`The API ${problem}; Claude Code tries again (${event.attempt})`];
  }
  if (event.type !== 'assistant') return [];
  const indent = event.parent_tool_use_id ? '  ' : '';
  const speaker = event.message.model === SYNTHETIC_MODEL ? 'Claude Code' : 'Claude';
  return event.message.content.flatMap((block) => {
    if (block.type === 'tool_use' && block.name === ANSWER_TOOL) {
      return [`${indent}Claude answers: ${oneLine(Object.keys(block.input).join(', '))}`];
    }
    if (block.type === 'tool_use') return [`${indent}${block.name}: ${describeInput(block.input)}`];
    return block.type === 'text' && block.text.trim() ? [`${indent}${speaker}: ${oneLine(block.text)}`] : [];
  });
}
