import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import type { Status } from '../../core/reasons.js';
import { scriptedClaude, type ScriptedModel, startModel } from '../../rehearsal/model.js';
import { git } from '../../rehearsal/plain-git.js';
import { Rehearsal } from '../../rehearsal/rehearsal.js';
import { mergeOptions, type RunOptions } from '../../rehearsal/runner/job.js';
import { claudeSource, type Installation } from '../installation.js';
import { Conversation, type Turn } from '../conversation.js';
import { renderComment } from '../markdown.js';
import { paint, paintDiff, print, printHeading, printLogLine } from '../terminal.js';
import { EXIT } from '../usage.js';
import * as sample from './sample.js';

/** Runs the sample's test on a fresh clone of the pull request's branch. */
function runSampleTest({ directory, origin }: Rehearsal): { passed: boolean; report: string } {
  const clone = fs.mkdtempSync(path.join(directory, 'clone-'));
  git(clone, 'clone', `--branch=${origin.branches.head}`, origin.directory, '.');
  const args = ['--test-reporter=tap', sample.TEST_FILE];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: clone, env: {}, encoding: 'utf8' });
  const lines = [...stdout.matchAll(/^(not )?ok \d+ - (.*)$/gm)].map(
    ([, failed, name = '']) => `  ${failed ? paint('red', 'FAIL') : paint('green', 'pass')}  ${name}`,
  );
  return { passed: status === 0, report: lines.join('\n') };
}

const INTRODUCTION = `Plangate demo
The action, the Claude Code CLI and git are real. GitHub is a local stand-in, and the model is scripted:
its replies and token counts were written in advance, so this needs no account and costs nothing.`;

async function comment(conversation: Conversation, body: string, expected: Status): Promise<Turn> {
  conversation.interrupted.throwIfAborted();
  const turn = await conversation.say(body);
  conversation.interrupted.throwIfAborted();
  if (turn.outputs.status !== expected) {
    throw new Error(`The run ended as "${turn.outputs.status ?? 'crashed'}", not "${expected}". Its log:\n${turn.log}`);
  }
  return turn;
}

function printReplies({ replies }: Turn): void {
  for (const { body } of replies) print(renderComment(body));
}

async function play(conversation: Conversation, model: ScriptedModel): Promise<void> {
  const { rehearsal } = conversation;
  printHeading(`1. The pull request "${sample.PULL.title}" has a failing test`);
  print(runSampleTest(rehearsal).report);

  printHeading(`2. You comment: /claude plan ${sample.TASK}`);
  model.script = [...sample.PLANNING];
  printReplies(await comment(conversation, `/claude plan ${sample.TASK}`, 'awaiting-approval'));

  printHeading('3. You comment: /claude approve');
  print('A second run, with a fresh home and workspace, resumes the session and pushes:\n');
  model.script = [...sample.EXECUTION];
  const executed = await comment(conversation, '/claude approve', 'executed');
  print(paintDiff(rehearsal.origin.git('show', '--format=format:%B', rehearsal.origin.head)));

  printHeading('4. The test, on the pushed commit');
  const { passed, report } = runSampleTest(rehearsal);
  print(report);
  if (!passed) throw new Error("The sample's test still fails.");

  printHeading('5. The result and its cost, as posted on the pull request');
  printReplies(executed);
  const total = Number(executed.outputs['total-cost-usd']);
  print(
    `\nPlangate counted $${total.toFixed(4)}, and the scripted model's own bill is $${model.billedUsd.toFixed(4)}.`,
  );
  print('Next: `plangate try "<task>"` rehearses on your repository, and `plangate init` adds the workflow to it.');
}

function openSample(installation: Installation, options: RunOptions): Promise<Rehearsal> {
  return Rehearsal.open({
    action: installation.root,
    repository: 'example/latency-report',
    baseFiles: sample.BASE_FILES,
    prFiles: sample.PR_FILES,
    pull: sample.PULL,
    ...mergeOptions(options, { inputs: { 'verify-command': sample.VERIFY_COMMAND } }),
  });
}

export async function demo(args: string[], installation: Installation): Promise<number> {
  const { verbose } = parseArgs({ args, options: { verbose: { type: 'boolean', default: false } } }).values;
  print(INTRODUCTION);
  const source = claudeSource(installation);
  if (source.toolCache) print(`On its first run it installs Claude Code from npm into ${source.toolCache}.`);

  const model = await startModel();
  let conversation: Conversation | undefined;
  try {
    const options = { ...mergeOptions(scriptedClaude(model), source), onLine: verbose ? printLogLine : undefined };
    conversation = new Conversation(await openSample(installation, options));
    await play(conversation, model);
    return EXIT.ok;
  } catch (error) {
    if (conversation?.interrupted.aborted) return EXIT.interrupted;
    throw error;
  } finally {
    await conversation?.close();
    await model.close();
  }
}
