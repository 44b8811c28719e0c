import { clip } from '../text/escape.js';
import { stripHidden } from '../text/hidden.js';

// A request can name one of the project's commands or skills, as in `/ticket SHOP-12`. Claude Code would also grant its
// tools and run its inline commands, so Plangate puts the text together itself.

const MOST_NAMES = 50;
const TEXT_CHARS = 50_000;
/** Not the start of a longer path, or of a file's name. */
const NAME = /(?<=^|[\s`("])\/(\w[\w-]{0,63}(?::[\w-]{1,64}){0,4})(?![\w/-]|\.\w)/g;
const FRONT_MATTER = /^---\r?\n([^]*?\n)?---[ \t]*(?:\r?\n|$)/;
const NAMED_ARGUMENTS = /^arguments:(.*(?:\r?\n[ \t]*- .*)*)/m;
const PLACEHOLDER = /\$ARGUMENTS\[(\d+)\]|\$(\d+)\b|\$\{CLAUDE_SKILL_DIR\}|\$([A-Za-z_]\w*)/g;

export interface NamedCommand {
  name: string;
  args: string;
}

export interface ProjectCommand extends NamedCommand {
  file: string;
  /** With the arguments filled in. */
  text: string;
}

/** A name that opens the request has all the rest as its arguments, and any other the rest of its line or code span. */
export function namedCommands(request: string): NamedCommand[] {
  const text = stripHidden(request).trim();
  return [...text.matchAll(NAME)].slice(0, MOST_NAMES).map(({ 0: whole, 1: name = '', index }) => {
    const rest = text.slice(index + whole.length);
    const end = index === 0 ? -1 : rest.search(text[index - 1] === '`' ? /[`\n]/ : /\n/);
    return { name, args: /^\s/.test(rest) ? (end < 0 ? rest : rest.slice(0, end)).trim() : '' };
  });
}

/** Where it may be, in order. `commandFiles` are those in `.claude/commands/`, whose folders a name may leave out. */
export function filesOfCommand(name: string, commandFiles: readonly string[]): string[] {
  return [
    `.claude/skills/${name}/SKILL.md`,
    `.claude/commands/${name.replaceAll(':', '/')}.md`,
    ...commandFiles.filter((file) => file.endsWith(`/${name}.md`)),
  ];
}

/** As in Claude Code, `$0` is the first argument, and a placeholder with no argument stays as it is. */
export function expandCommand({ name, args }: NamedCommand, file: string, content: string): ProjectCommand {
  const [frontMatter = '', fields = ''] = FRONT_MATTER.exec(content) ?? [];
  const names: string[] = NAMED_ARGUMENTS.exec(fields)?.[1]?.match(/[A-Za-z_]\w*/g) ?? [];
  const words = Array.from(
    args.matchAll(/"([^"]*)"|'([^']*)'|\S+/g),
    ([word, double, single]) => double ?? single ?? word,
  );
  const text = clip(content.slice(frontMatter.length), TEXT_CHARS).replace(
    PLACEHOLDER,
    (placeholder, bracketed?: string, number?: string, word?: string) => {
      if (word === 'ARGUMENTS') return args;
      if (placeholder.startsWith('${')) return file.replace(/\/[^/]*$/, '');
      return words[word === undefined ? Number(bracketed ?? number) : names.indexOf(word)] ?? placeholder;
    },
  );
  return { name, args, file, text: clip(text.trim(), 2 * TEXT_CHARS) };
}
