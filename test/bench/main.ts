// `npm run bench` prints the tables of docs/performance.md. Arguments choose some: `npm run bench -- cycle chatter`.
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { benchCosts } from './costs.js';
import { benchInstall } from './install.js';
import { benchLargeRepository } from './large-repository.js';
import { NODE } from './measure.js';
import { benchChatter, benchCycle } from './overhead.js';
import { benchParsers, benchScaling } from './scaling.js';

const BENCHMARKS = {
  cycle: benchCycle,
  repository: benchLargeRepository,
  chatter: benchChatter,
  scaling: benchScaling,
  parsers: benchParsers,
  install: benchInstall,
  costs: benchCosts,
};

const chosen = process.argv.slice(2);
const unknown = chosen.filter((name) => !(name in BENCHMARKS));
if (unknown.length > 0)
  throw new Error(`No benchmark is called ${unknown.join(', ')}. Use ${Object.keys(BENCHMARKS).join(', ')}.`);

const node = execFileSync(NODE, ['--version'], { encoding: 'utf8' }).trim();
console.log(
  `Node ${node}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, load ${os.loadavg()[0]?.toFixed(1)}`,
);
for (const [name, run] of Object.entries(BENCHMARKS)) if (chosen.length === 0 || chosen.includes(name)) await run();
