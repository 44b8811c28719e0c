// The first run on a machine, which has to install the CLI.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { familySync, MUSL } from 'detect-libc';
import { LOCKED_VERSION } from '../../src/claude/install/locked.js';
import { PACKAGE } from '../../src/claude/install/npm.js';
import { listen, sendJson } from '../../src/rehearsal/loopback.js';
import { checkOut, createMachine } from '../../src/rehearsal/runner/machine.js';
import {
  bareCli,
  heading,
  median,
  ms,
  onStage,
  PLAN,
  row,
  say,
  sideBySide,
  type Stage,
  timed,
  times,
} from './measure.js';

const ROUNDS = 5;
const NATIVE = `${PACKAGE}-${process.platform}-${process.arch}${familySync() === MUSL ? '-musl' : ''}`;
const TARBALLS = fileURLToPath(new URL('../../node_modules/.cache/bench', import.meta.url));

/** A real package, which is downloaded from this machine's registry the first time. */
function realPackage(name: string) {
  const file = path.join(TARBALLS, `${name.slice(1).replace('/', '-')}-${LOCKED_VERSION}.tgz`);
  fs.mkdirSync(TARBALLS, { recursive: true });
  if (!fs.existsSync(file)) {
    execFileSync('npm', ['pack', `${name}@${LOCKED_VERSION}`, '--pack-destination', TARBALLS], { stdio: 'pipe' });
  }
  const manifest: object = JSON.parse(
    execFileSync('tar', ['-xzOf', file, 'package/package.json'], { encoding: 'utf8' }),
  );
  return {
    name,
    file,
    manifest,
    integrity: `sha512-${createHash('sha512').update(fs.readFileSync(file)).digest('base64')}`,
  };
}

async function startRegistry() {
  const packages = [PACKAGE, NATIVE].map(realPackage);
  const server = await listen(async ({ url = '' }, response) => {
    const wanted = decodeURIComponent(url).slice(1);
    const found = packages.find(({ name, file }) => [name, path.basename(file)].includes(wanted));
    if (!found) return sendJson(response, 404, {});
    const { name, file, manifest, integrity } = found;
    if (wanted !== name) return pipeline(fs.createReadStream(file, { highWaterMark: 2 ** 20 }), response);
    const dist = { tarball: `${server.url}/${path.basename(file)}`, integrity };
    sendJson(response, 200, { name, versions: { [LOCKED_VERSION]: { ...manifest, dist } } });
  });
  return server;
}

/** The processor time of this process's children that have ended, with their own. Linux only. */
function childrenCpuMs() {
  const fields = fs.readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1)!.split(' ');
  return 10 * (Number(fields[13]) + Number(fields[14]));
}

/** Leaves this machine's own npm configuration out. */
const npmEnvironment = ({ rehearsal }: Stage, registry: string) => ({
  npm_config_registry: registry,
  npm_config_globalconfig: path.join(rehearsal.directory, 'no-npmrc'),
});

async function byHand(stage: Stage, registry: string) {
  const { directory, github } = stage.rehearsal;
  const machine = createMachine(path.join(directory, 'bare'), github.repository);
  checkOut(machine, github, 'refs/heads/topic', 'none');
  const env = { PATH: process.env.PATH, HOME: machine.home, ...npmEnvironment(stage, registry) };
  const flags = ['--prefix', machine.toolCache, '--ignore-scripts', '--no-audit', '--no-fund', '--no-update-notifier'];
  const install = await timed('npm', ['install', `${PACKAGE}@${LOCKED_VERSION}`, ...flags], { cwd: machine.home, env });
  return (
    install + (await bareCli(stage, machine, path.join(machine.toolCache, 'node_modules', NATIVE, 'claude')).plan())
  );
}

async function planRun(stage: Stage, registry: string, way: 'direct' | 'npm') {
  const env = { ...npmEnvironment(stage, registry), npm_config_before: way === 'npm' ? '2999-01-01' : undefined };
  const options = { inputs: { 'claude-path': '' }, env };
  const run = await say(stage, '/claude plan Write a note', [PLAN], 'awaiting-approval', options);
  if (
    !run.log.includes('Installing Claude Code') ||
    run.log.includes('Leaving the download to npm') !== (way === 'npm')
  ) {
    throw new Error(`Expected an install of the kind "${way}":\n${run.log}`);
  }
  return run.durationMs;
}

function measuring(work: (stage: Stage) => Promise<number>) {
  return () =>
    onStage({}, async (stage) => {
      const before = childrenCpuMs();
      return { time: await work(stage), cpu: childrenCpuMs() - before };
    });
}

export async function benchInstall() {
  const registry = await startRegistry();
  try {
    const samples = await sideBySide(ROUNDS, {
      byHand: measuring((stage) => byHand(stage, registry.url)),
      direct: measuring((stage) => planRun(stage, registry.url, 'direct')),
      npm: measuring((stage) => planRun(stage, registry.url, 'npm')),
    });
    const compare = (title: string, name: keyof typeof samples, key: 'time' | 'cpu') => {
      const of = (each: keyof typeof samples) => median(samples[each].map((sample) => sample[key]));
      row(title, ms(of(name)), ms(of('byHand')), times(of(name) / of('byHand')));
    };
    heading(`Installing the CLI (median of ${ROUNDS})`, 'Measure', 'Plangate', 'By hand', 'Result');
    compare('A plan run with no CLI installed, beside `npm install` and the bare CLI', 'direct', 'time');
    compare('The same, in processor time', 'direct', 'cpu');
    compare('The same run when npm has to download', 'npm', 'time');
  } finally {
    await registry.close();
  }
}
