#!/usr/bin/env node
import { messageOf } from '../core/failure.js';
import { demo } from './demo/demo.js';
import { init } from './init.js';
import { findInstallation } from './installation.js';
import { parseApply, parseAsk, parsePlan, parseShow } from './plan-file/arguments.js';
import { runOnFile } from './plan-file/command.js';
import { print, printError } from './terminal.js';
import { tryTask } from './try/try.js';
import { EXIT, isUsageError, USAGE, UsageError } from './usage.js';

async function run([command, ...args]: string[]): Promise<number> {
  const installation = findInstallation();
  if (command === '--version' || command === '-v') {
    print(installation.version);
    return EXIT.ok;
  }
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (command === undefined || command === 'help' || [command, ...flags].some((arg) => /^(--help|-h)$/.test(arg))) {
    print(USAGE);
    return EXIT.ok;
  }
  if (command === 'demo') return demo(args, installation);
  if (command === 'init') return init(args);
  if (command === 'try') return tryTask(args, installation);
  if (command === 'plan') return runOnFile(parsePlan(args), installation);
  if (command === 'ask') return runOnFile(parseAsk(args), installation);
  if (command === 'show') return runOnFile(parseShow(args), installation);
  if (command === 'apply') return runOnFile(parseApply(args), installation);
  throw new UsageError(`There is no command "${command}".`);
}

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  printError(`${messageOf(error)}${isUsageError(error) ? '\nRun `plangate --help` for usage.' : ''}`);
  process.exitCode = isUsageError(error) ? EXIT.usage : EXIT.failed;
}
