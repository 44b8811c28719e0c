import fs from 'node:fs';
import path from 'node:path';

export interface WorkflowCommand {
  name: string;
  /** Such as `title=Plangate`, unparsed. */
  properties: string;
  message: string;
}

export interface LogLine {
  text: string;
  /** Set when a runner would obey the line. */
  command?: WorkflowCommand;
}

const COMMAND_NAME =
  'add-mask|add-matcher|add-path|debug|echo|endgroup|error|group|notice|remove-matcher|save-state|set-env|set-output|stop-commands|warning';
const AT_LINE_START = new RegExp(`^\\s*::(${COMMAND_NAME})(?: (.*?))?::(.*)`, 'is');
const ANYWHERE = new RegExp(`##\\[(${COMMAND_NAME})(?: ([^\\]]*))?\\](.*)`, 'is');

function parseCommand(line: string): WorkflowCommand | undefined {
  const [, name, properties = '', data = ''] = AT_LINE_START.exec(line) ?? ANYWHERE.exec(line) ?? [];
  if (name === undefined) return undefined;
  return { name: name.toLowerCase(), properties, message: data.replace(/%(0A|0D|25)/g, (code) => decodeURI(code)) };
}

/** A job's output, read as a runner reads it. */
export class JobLog {
  readonly commands: WorkflowCommand[] = [];
  /** Not masked, so that a test sees a secret that the action let through. Only `add-mask` lines hide their value. */
  text = '';
  #resumeToken?: string;

  add(line: string): LogLine {
    const command = this.#readCommand(line);
    if (command) this.commands.push(command);
    const text = command?.name === 'add-mask' ? '::add-mask::***' : line;
    this.text += `${text}\n`;
    return { text, command };
  }

  #readCommand(line: string): WorkflowCommand | undefined {
    if (this.#resumeToken !== undefined) {
      if (line.trimStart().startsWith(`::${this.#resumeToken}::`)) this.#resumeToken = undefined;
      return undefined;
    }
    const command = parseCommand(line);
    if (command?.name === 'stop-commands') this.#resumeToken = command.message;
    return command;
  }
}

const VARIABLES = ['GITHUB_ENV', 'GITHUB_OUTPUT', 'GITHUB_PATH', 'GITHUB_STATE', 'GITHUB_STEP_SUMMARY'] as const;

/** The files through which one step answers the runner, by the variables that name them. */
type CommandFiles = Record<(typeof VARIABLES)[number], string>;

export function createCommandFiles(temp: string, step: string): CommandFiles {
  const directory = path.join(temp, '_runner_file_commands');
  fs.mkdirSync(directory, { recursive: true });
  const files = VARIABLES.map((variable) => [variable, path.join(directory, `${step}-${variable}`)] as const);
  for (const [, file] of files) fs.writeFileSync(file, '');
  return Object.fromEntries(files) as CommandFiles;
}

/** Reads `name=value` lines and `name<<DELIMITER` blocks. A later value replaces an earlier one. */
export function readValues(file: string): Record<string, string> {
  const values: Record<string, string> = {};
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  for (let index = 0; index < lines.length; index++) {
    const [, name, operator, rest = ''] = /^(.+?)(=|<<)(.*)$/s.exec(lines[index] ?? '') ?? [];
    if (name === undefined) continue;
    if (operator === '=') {
      values[name] = rest;
      continue;
    }
    const end = lines.indexOf(rest, index + 1);
    if (end < 0) throw new Error(`The value of ${name} in ${path.basename(file)} has no closing delimiter.`);
    values[name] = lines.slice(index + 1, end).join('\n');
    index = end;
  }
  return values;
}
