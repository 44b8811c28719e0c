import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Status } from '../../core/reasons.js';
import { outputsOf } from '../../core/report.js';
import type { Ending } from '../../local/outputs.js';
import { runCommand } from '../../local/run.js';
import { show } from '../../local/show.js';
import { watchForCancellation } from '../../system/signals.js';
import { defuse } from '../../text/log-commands.js';
import { Secrets } from '../../text/secrets.js';
import { type Installation, programsFor } from '../installation.js';
import { terminalLog } from '../log.js';
import { renderMarkdown } from '../markdown.js';
import { print, printError } from '../terminal.js';
import { EXIT } from '../usage.js';
import { userEnvironment } from '../user-environment.js';
import type { FileArguments } from './arguments.js';

const EXIT_CODES: Record<Status, number> = {
  'awaiting-approval': EXIT.ok,
  answered: EXIT.ok,
  executed: EXIT.ok,
  'no-changes': EXIT.ok,
  rejected: EXIT.ok,
  ignored: EXIT.ok,
  'needs-input': EXIT.waiting,
  paused: EXIT.waiting,
  held: EXIT.waiting,
  refused: EXIT.failed,
  failed: EXIT.failed,
};

function printOutputs({ report, planText }: Ending, secrets: Secrets): void {
  const reportPath = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-report-')), 'report.json');
  fs.writeFileSync(reportPath, secrets.redactedJson(report, 2));
  // The same text to a parser, and no command to a CI system that reads the log.
  print(secrets.redactedJson(outputsOf(report, planText, reportPath)).replace(/#(?=#\w*\[)/g, String.raw`\u0023`));
}

/** `plangate plan`, `ask`, `apply` or `show`. */
export async function runOnFile(args: FileArguments, installation: Installation): Promise<number> {
  const { file, request, json } = args;
  const secrets = new Secrets();
  const invocation = {
    ...{ file, secrets, folder: process.cwd(), env: userEnvironment(), tempDir: os.tmpdir() },
    ...programsFor(installation, args.inputs),
    log: terminalLog(process.stderr, secrets),
    cancellation: watchForCancellation(),
    context: {
      ...{ prefix: '', label: '', repositoryUrl: '', pullNumber: 0, runId: 0 },
      subject: 'plan file',
      planFile: {
        name: file ?? 'change.plan',
        pushes: request?.pushes ?? false,
        hasInputs: Object.keys(args.inputs).length > 0,
      },
    } as const,
  };
  const tell = (ending: Ending): void => {
    const { text, problem } = ending;
    const stream = json ? process.stderr : process.stdout;
    if (text !== undefined) stream.write(`${renderMarkdown(secrets.redact(text), { isPlain: json })}\n`);
    if (json) printOutputs(ending, secrets);
    if (problem !== undefined) printError(defuse(secrets.redact(problem)));
  };
  if (request) return EXIT_CODES[(await runCommand(invocation, request, tell)).report.status];
  const shown = await show(invocation);
  tell(shown);
  return shown.problem === undefined ? EXIT.ok : EXIT_CODES[shown.report.status];
}
