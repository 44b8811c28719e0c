// Ten times the input, against the time and the memory that it takes.
import fs from 'node:fs';
import path from 'node:path';
import { parseCommand } from '../../src/gate/commands/parse.js';
import { readProse } from '../../src/plan/prose/read.js';
import { safeMarkdown } from '../../src/text/markdown/safe-markdown.js';
import { deriveKeys } from '../../src/state/keys.js';
import { unseal } from '../../src/state/seal.js';
import { AWKWARD_TEXTS } from '../support/awkward-text.js';
import { bash, CLI, cycle, heading, median, ms, onStage, row, type Stage, times, watchMemory } from './measure.js';

const ROUNDS = 3;

async function watchedCycle(stage: Stage, work?: ReturnType<typeof bash>, inputs = {}) {
  const { nodeArgs, peakMb } = watchMemory(stage.rehearsal.directory);
  return { ms: (await cycle(stage, work, { nodeArgs, inputs })).ms, mb: peakMb() };
}

function withComments(count: number) {
  return onStage({}, (stage) => {
    for (let index = 0; index < count; index++)
      stage.rehearsal.github.addComment('stranger', `Remark ${index}. `.repeat(40));
    return watchedCycle(stage);
  });
}

function withFiles(count: number) {
  const prFiles = Object.fromEntries(Array.from({ length: count }, (_, index) => [`many/${index}.txt`, `${index}\n`]));
  return onStage({ prFiles }, (stage) => watchedCycle(stage, bash('for file in many/*; do echo more >> $file; done')));
}

/** A wrapper pads the transcript after planning, with random text: the worst case for compression. */
function withTranscript(megabytes: number) {
  return onStage({}, (stage) => {
    const wrapper = path.join(stage.rehearsal.directory, 'claude');
    const padding = `head -c ${megabytes * 750_000} /dev/urandom | base64 -w 100000 | sed 's/.*/{"type":"padding","text":"&"}/'`;
    const pad = `case "$*" in *--session-id*) ${padding} >> "$(ls "$CLAUDE_CONFIG_DIR"/projects/*/*.jsonl)";; esac`;
    fs.writeFileSync(wrapper, `#!/bin/sh\n'${CLI}' "$@"\n${pad}\n`, { mode: 0o755 });
    return watchedCycle(stage, undefined, { 'claude-path': wrapper });
  });
}

export async function benchScaling() {
  heading(`Ten times the size (one cycle, median of ${ROUNDS})`, 'What grows', 'Small', 'Large', 'Time', 'Peak memory');
  for (const [name, size, measure] of [
    ['comments', 200, withComments],
    ['changed files', 300, withFiles],
    ['MB of transcript', 10, withTranscript],
  ] as const) {
    const [small, large] = [[], []] as { ms: number; mb: number }[][];
    for (let round = 0; round < ROUNDS; round++) {
      small!.push(await measure(size));
      large!.push(await measure(size * 10));
    }
    const [before, after] = [small!, large!].map((samples) => median(samples.map((each) => each.ms))) as [
      number,
      number,
    ];
    const peaks = [small!, large!].map((samples) => Math.round(Math.max(...samples.map(({ mb }) => mb))));
    row(`${size} → ${size * 10} ${name}`, ms(before), ms(after), times(after / before), `${peaks.join(' → ')} MB`);
  }
}

export function benchParsers() {
  const keys = deriveKeys('a made-up key', 1, 1);
  const texts = Object.values(AWKWARD_TEXTS);
  const parsers = {
    command: (text: string) => [parseCommand(text, '/claude'), parseCommand(`/claude approve ${text}`, '/claude')],
    record: (text: string) => unseal(keys, { id: 1, body: `${text}\n<!-- plangate:1:00000000:${text} -->` }),
    plan: (text: string) => readProse(safeMarkdown(text), '/work'),
  };
  heading(
    `Parsers, on ${texts.length} kinds of awkward text`,
    'Parser',
    '6,500 characters',
    '65,000 characters',
    'Time',
    'Slowest text',
  );
  for (const [name, parse] of Object.entries(parsers)) {
    const measure = (size: number) =>
      texts.map((make) => {
        const [text, started] = [make(size), performance.now()];
        parse(text);
        return performance.now() - started;
      });
    measure(6_500);
    const [small, large] = [measure(6_500), measure(65_000)];
    const total = (samples: number[]) => samples.reduce((sum, each) => sum + each);
    row(name, ms(total(small)), ms(total(large)), times(total(large) / total(small)), ms(Math.max(...large)));
  }
}
