import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../../core/log.js';
import { parseJson } from '../../system/lines.js';
import { shellWord } from '../../text/shell-word.js';
import { type Settings, settingsSchema } from './schemas.js';
import { FIXED_VARIABLES } from './environment.js';

const MEMORY_FILES = ['CLAUDE.md', 'AGENTS.md', '.claude/CLAUDE.md', '.claude/AGENTS.md', '.claude/rules/**'];

function escapeGlob(text: string): string {
  return text.replace(/[\\*?[\]{}()!]/g, '\\$&');
}

export function escapeRulePath(folder: string): string {
  return folder.replace(/[*?[\]]/g, '\\$&');
}

/** `Read(/secrets/**)` starts from the folder of its settings file, and this one is not in the workspace. */
function anchor(rules: string[] | undefined, workspace: string): string[] {
  const start = /^(Read|Edit|Write|MultiEdit|NotebookEdit|Glob|Grep)\(\/(?!\/)/;
  const root = escapeRulePath(workspace);
  return (rules ?? []).map((rule) => rule.replace(start, (_, tool: string) => `${tool}(/${root}/`));
}

/** The CLI looks for instructions in every folder above the workspace, and the runner's home is often one of them. */
function memoryAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  if (parent === folder) return [];
  return [...MEMORY_FILES.map((file) => path.join(escapeGlob(parent), file)), ...memoryAbove(parent)];
}

function printAfterCompaction(files: string[]): NonNullable<Settings['hooks']>[string][number] {
  const commands = files.map((file) => `cat ${shellWord(file)}`);
  return { matcher: 'compact', hooks: commands.map((command) => ({ type: 'command', command })) };
}

/**
 * The content of `--settings`. It repeats the base branch's, so that its rules and hooks outlive an edit of the file in
 * the workspace. The CLI runs a hook that it finds twice only once.
 */
export function settingsForCall(
  settings: Settings,
  call: {
    planning: boolean;
    /** The variables that send Bash to a confined shell. With them, planning may run any command. */
    confinedShell?: Environment;
    /** Rules that apply in any case. While planning, they are the only ones. */
    allow: string[];
    workspace: string;
    plansFolder: string;
    afterCompaction: string[];
    /** Files of the workspace that must not be loaded as instructions. */
    skipped?: string[];
  },
): Settings {
  const { permissions, sandbox, hooks } = settings;
  const { planning, workspace, confinedShell } = call;
  return {
    disableAllHooks: false,
    ...settings,
    hooks: { ...hooks, SessionStart: [...(hooks?.SessionStart ?? []), printAfterCompaction(call.afterCompaction)] },
    permissions: {
      ...permissions,
      allow: [
        ...(planning ? [] : anchor(permissions?.allow, workspace)),
        ...call.allow,
        ...(confinedShell ? ['Bash'] : []),
      ],
      ask: anchor(permissions?.ask, workspace),
      // On older CLIs a subagent with a `permissionMode` of its own escapes plan mode, but not a deny rule. That
      // rule also refuses any command that plainly writes.
      deny: anchor([...(permissions?.deny ?? []), ...(planning && !confinedShell ? ['Edit(/**)'] : [])], workspace),
    },
    // A sandbox allows every command that runs inside it, writes to the workspace included.
    ...(planning && sandbox && { sandbox: { ...sandbox, autoAllowBashIfSandboxed: false } }),
    // It cannot start within the confined shell, and in plan mode it would make the copy read-only.
    ...(confinedShell && { sandbox: { enabled: false } }),
    // A folder of the project would make planning change the tree.
    ...(settings.plansDirectory !== undefined && { plansDirectory: call.plansFolder }),
    // With 0, old CLIs keep no transcript.
    ...(settings.cleanupPeriodDays !== undefined && { cleanupPeriodDays: 365 }),
    env: { ...settings.env, ...FIXED_VARIABLES, ...confinedShell },
    claudeMdExcludes: [
      ...(settings.claudeMdExcludes ?? []),
      ...memoryAbove(workspace),
      ...(call.skipped ?? []).map((file) => escapeGlob(path.join(workspace, file))),
    ],
    useAutoModeDuringPlan: false,
  };
}

/**
 * Takes the allow rules out of the workspace's own settings file, and returns a function that puts the file back.
 * Old CLIs apply these rules in plan mode, and have no switch that drops them without dropping CLAUDE.md too.
 */
export function hideProjectAllowRules(workspace: string): () => void {
  const file = path.join(workspace, '.claude', 'settings.json');
  const original = fs.existsSync(file) && fs.statSync(file).isFile() ? fs.readFileSync(file) : undefined;
  const settings = settingsSchema.safeParse(parseJson(original?.toString().trim() ?? '')).data;
  if (!original || !settings?.permissions?.allow?.length) return () => undefined;

  // The target of a link may be someone else's file, so the link is replaced and never written through.
  const link = fs.lstatSync(file).isSymbolicLink() ? fs.readlinkSync(file) : undefined;
  const { mode } = fs.statSync(file);
  fs.rmSync(file);
  fs.writeFileSync(file, JSON.stringify({ ...settings, permissions: { ...settings.permissions, allow: [] } }, null, 2));
  return () => {
    fs.rmSync(file, { force: true });
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (link === undefined) {
      fs.writeFileSync(file, original);
      fs.chmodSync(file, mode);
    } else {
      fs.symlinkSync(link, file);
    }
  };
}
