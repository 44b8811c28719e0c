import { code, fence } from '../escape.js';
import { revealInvisible, withLineFeeds } from '../invisible.js';
import { asFencedBlock, type Block, inlineSpans, readBlocks } from './blocks.js';
import { defuseInline } from './defuse-inline.js';
import { applyEdits, type Edit } from './edits.js';

/** One edit can uncover the need for another. Text that is still unsettled after this many is shown as code. */
const MOST_ROUNDS = 6;

/** GitHub stops counting fence marks at these lengths, and would see code end elsewhere. */
const MISCOUNTED_BACKTICKS = /`{80}/;
const LONGEST_FENCE = 250;

/** A fence's language is never shown, so it must be too short to say anything. */
const PLAIN_LANGUAGE = /^[\w+#.-]{0,16}$/;
const DRAWN_LANGUAGE = /^\.?(?:math|mermaid|mmd|geojson|topojson|stla?|suggestion)$/i;

function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

function fenceEdits(markdown: string, block: Block): Edit[] {
  const fenced = asFencedBlock(markdown, block);
  if (!fenced) return [];
  const { fence: marks, info, margin, infoEnd, closed } = fenced;
  const edits: Edit[] = [];
  const isPlain = (language: string): boolean => PLAIN_LANGUAGE.test(language) && !DRAWN_LANGUAGE.test(language);
  if (!isPlain(info)) {
    const [language = ''] = info.split(/\s/, 1);
    const text = `${code(info)}\n${margin}${marks}${isPlain(language) ? language : 'text'}`;
    edits.push({ start: block.start, end: infoEnd, text });
  }
  if (!closed && block.end === markdown.length) edits.push(insert(block.end, `\n${margin}${marks}`));
  return edits;
}

function tableEdits(markdown: string, block: Block): Edit[] {
  const source = markdown.slice(block.start, block.end);
  if (block.kind === 'paragraph') {
    // Parsers differ on which near-tables are tables, and a table would hide cells.
    const rulers = [...source.matchAll(/(?<=\n)([ \t>]*)([-|:][-|: \t]*)(?=\n|$)/g)];
    return rulers
      .filter(([, , ruler = '']) => ruler.includes('-') && /[|:]/.test(ruler))
      .map(({ index, 1: margin = '' }) => insert(block.start + index + margin.length, '\\'));
  }
  if (block.kind !== 'row') return [];
  // They also differ on whether the pipe in `\\|` ends a cell.
  const unclear = [...source.matchAll(/\\+\|?/g)].filter(([run]) => run.endsWith('|') && run.length % 2 === 1);
  if (unclear.length > 0) return unclear.map(({ index, 0: run }) => insert(block.start + index + run.length - 1, ' '));
  // Cells beyond the header's are dropped from view. Escaping their pipes joins them to the last one shown.
  if (block.cells.slice(block.columns).every((cell) => cell.start === cell.end)) return [];
  const pipes = [...source.matchAll(/(?<!\\|^)\|(?![ \t]*$)/g)].slice(block.columns - 1);
  return pipes.map(({ index }) => insert(block.start + index, '\\'));
}

function blockEdits(markdown: string, block: Block): Edit[] {
  if (block.kind === 'code') return fenceEdits(markdown, block);
  // What is code depends on where cells end, so that is settled a round earlier.
  const table = tableEdits(markdown, block);
  if (table.length > 0) return table;
  return inlineSpans(block).flatMap(({ start, end }) =>
    defuseInline(markdown.slice(start, end)).map((edit) => ({
      start: start + edit.start,
      end: start + edit.end,
      text: edit.text,
    })),
  );
}

/** What must change before this text hides nothing. Undefined where there is no telling. */
export function neededEdits(markdown: string, blocks: readonly Block[] | undefined): Edit[] | undefined {
  if (MISCOUNTED_BACKTICKS.test(markdown)) return undefined;
  if (blocks?.some((block) => block.kind === 'code' && (block.fence?.length ?? 0) > LONGEST_FENCE)) return undefined;
  return blocks?.flatMap((block) => blockEdits(markdown, block));
}

/**
 * Model text in which a reviewer on GitHub sees everything, and which pings nobody, loads nothing and leaves nothing
 * open. Hidden things are made visible, not dropped, because the session still holds them.
 */
export function safeMarkdown(markdown: string): string {
  const visible = revealInvisible(withLineFeeds(markdown).trim());
  let text = visible;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const edits = neededEdits(text, readBlocks(text));
    if (edits === undefined) break;
    if (edits.length === 0) return text;
    text = applyEdits(text, edits);
  }
  return fence(visible, 'text');
}
