import type { RanCommand } from '../../core/commands-run.js';
import type { Cost } from '../../core/cost.js';
import type { Failure } from '../../core/failure.js';
import type { SkippedInstructions } from '../../core/instructions.js';
import type { Environment, Log } from '../../core/log.js';
import type { Answer } from '../../plan/answer-schema.js';
import type { Launcher } from '../../system/launcher.js';
import type { Secrets } from '../../text/secrets.js';
import type { CallMark } from '../cost/call-cost.js';
import type { Session } from '../session.js';
import type { Configuration, ExecutionMode } from '../settings/configuration.js';
import type { TokenFolder } from '../sign-in/token-folder.js';

export interface Claude {
  executable: string;
  launch: Launcher;
  workspace: string;
  /** The user's variables, without GitHub's secrets and without `credential`. */
  env: Environment;
  credential?: { kind: 'api-key' | 'oauth-token'; value: string };
  configuration: Configuration;
  skippedInstructions?: readonly SkippedInstructions[];
  /** The runner's managed settings. */
  managedSettings?: readonly unknown[];
  /** Absent if the credential is one that Plangate already knows. */
  tokens?: TokenFolder;
  secrets: Secrets;
  log: Log;
}

export interface Request {
  /** Resumed when it has a transcript, else started under its id. */
  session: Session;
  mode: 'plan' | ExecutionMode;
  /** In plan mode: Claude may run any command, in a confined shell. */
  runsCommands?: boolean;
  prompt: string;
  /** All that a Claude with no memory needs to know. It is told this again if the conversation is compacted. */
  wholeRequest: string;
  model?: string;
  fallbackModel?: string;
  maxAttempts: number;
  budgetLeftUsd: () => number;
  /** Its reason is the Failure to return. */
  signal: AbortSignal;
  onCallStart: (mark: CallMark) => void;
  /** Called after each tool that may have changed files. Claude waits for it. */
  afterTool?: () => Promise<void>;
  /** Called once for each `onCallStart`, with that call's own cost. */
  onCallEnd: (cost: Cost) => void;
}

export interface Denial {
  tool: string;
  /** One short line. */
  input: string;
  /** The project's rule that it matches, if any does. */
  rule?: string;
}

export interface Turn {
  failure?: Failure;
  /** What Claude stated through the answer tool, oldest first. */
  answers: Answer[];
  /** As JSON, an answer that could not be read and that no real one followed. */
  rejectedAnswer?: string;
  /** What it said in prose, oldest first. */
  replies: string[];
  /** In plan mode: the replies, newest first, the ExitPlanMode plan, new plan files, then questions asked by tool. */
  planCandidates: string[];
  denials: Denial[];
  /** With `runsCommands`: what Claude ran, oldest first. */
  commands?: RanCommand[];
  /** The enabled plugins that did not load. */
  failedPlugins?: string[];
  /** The CLI could not resume the transcript. A fresh session may work. */
  sessionUnusable?: true;
}
