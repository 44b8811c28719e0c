import { wholeCharacters } from '../escape.js';
import { asFencedBlock, type Block, inlineSpans, readBlocks } from './blocks.js';
import { codeSpans } from './code-spans.js';
import { applyEdits, lineEnd, lineStart, type Span } from './edits.js';
import { longestRun } from './fences.js';
import { neededEdits } from './safe-markdown.js';

/** `text` is a piece of the original. `opening` and `closing` go around it, so that it renders on its own. */
export interface Part {
  opening: string;
  text: string;
  closing: string;
}

interface Document {
  markdown: string;
  blocks: Block[];
  /** Line starts at which both sides read the same apart as together. */
  cleanCuts: number[];
  /** `markdown` with all code overwritten by NUL. */
  codeMap: string;
  /** Nothing in it is hidden, so nothing in a part may be. */
  safe: boolean;
}

function mapCode(markdown: string, blocks: readonly Block[]): string {
  const inCode = (block: Block): Span[] =>
    inlineSpans(block).flatMap(({ start, end }) =>
      codeSpans(markdown.slice(start, end)).map((span) => ({ start: start + span.start, end: start + span.end })),
    );
  const spans = blocks.flatMap((block) => (block.kind === 'code' ? [block] : inCode(block)));
  return applyEdits(
    markdown,
    spans.map(({ start, end }) => ({ start, end, text: '\0'.repeat(end - start) })),
  );
}

function readDocument(markdown: string): Document | undefined {
  const blocks = readBlocks(markdown);
  if (!blocks) return undefined;
  const units = [...new Set(blocks.map((block) => block.unit))];
  const cleanCuts = [0, ...units.map((unit) => lineStart(markdown, unit)), markdown.length];
  return {
    markdown,
    blocks,
    cleanCuts,
    codeMap: mapCode(markdown, blocks),
    safe: neededEdits(markdown, blocks)?.length === 0,
  };
}

function blockAround({ markdown, blocks }: Document, cut: number): Block | undefined {
  const block = blocks.find((each) => cut < each.end);
  return block && lineStart(markdown, block.start) < cut ? block : undefined;
}

/** Reopens the fence, or repeats the head of the table, that the cut is in. */
function openingAt(document: Document, cut: number): string {
  const { markdown, blocks } = document;
  const block = blocks.find((each) => cut < each.end);
  if (block?.kind === 'row' && !block.header && cut === block.start) {
    const header = blocks.find((each) => each.unit === block.unit && each.kind === 'row');
    const rulerEnd = header ? lineEnd(markdown, lineEnd(markdown, header.end) + 1) : 0;
    return header?.start === block.unit ? markdown.slice(header.start, rulerEnd + 1) : '';
  }
  const fenced = block && block.start < cut ? asFencedBlock(markdown, block) : undefined;
  if (!fenced) return '';
  // Bullets rebuild the lists that the lines are indented for.
  const containers = block?.depth === 0 ? fenced.margin : fenced.margin.replace(/(?<!>) {2}(?: (?! ))?/g, bulletFor);
  return `${containers}${fenced.fence}${fenced.info}\n${markdown[cut - 1] === '\n' ? '' : fenced.margin}`;
}

function bulletFor(indent: string): string {
  return `-${indent.slice(1)}`;
}

function closingAt(document: Document, cut: number): string {
  const block = blockAround(document, cut);
  const fenced = block && asFencedBlock(document.markdown, block);
  return fenced ? `${document.markdown[cut - 1] === '\n' ? '' : '\n'}${fenced.margin}${fenced.fence}` : '';
}

/** The best place up to `last`, giving up at most half of the part for it. */
function chooseCut({ markdown, blocks, cleanCuts, codeMap }: Document, start: number, last: number): number {
  if (last >= markdown.length) return markdown.length;
  const candidates = [
    cleanCuts.findLast((cut) => cut <= last) ?? 0,
    lineStart(markdown, blocks.findLast((block) => block.start <= last)?.start ?? 0),
    lineStart(markdown, last),
    start + codeMap.slice(start, last).lastIndexOf(' ') + 1,
  ];
  return candidates.find((cut) => cut > (start + last) / 2) ?? wholeCharacters(markdown, last);
}

/** Parses the part on its own, to see that its code is still code and that the cut has hidden nothing. */
function rendersAlike(document: Document, start: number, { opening, text, closing }: Part): boolean {
  const source = opening + text + closing;
  const blocks = readBlocks(source);
  if (!blocks || (document.safe && neededEdits(source, blocks)?.length !== 0)) return false;
  const codeMap = mapCode(source, blocks);
  for (let at = 0; at < text.length; at++) {
    const lost = document.codeMap[start + at] === '\0' && codeMap[opening.length + at] !== '\0';
    if (lost && /[^\s>]/.test(text.charAt(at))) return false;
  }
  return true;
}

function markdownPart(document: Document, start: number, limit: number): Part | undefined {
  const opening = openingAt(document, start);
  const room = limit - opening.length;
  let cut = chooseCut(document, start, start + room);
  const reserve = closingAt(document, cut).length;
  if (cut - start + reserve > room) cut = chooseCut(document, start, start + room - reserve - 1);
  const part = { opening, text: document.markdown.slice(start, cut), closing: closingAt(document, cut) };
  if (cut <= start || part.text.length + part.closing.length > room) return undefined;
  const clean = document.cleanCuts.includes(start) && document.cleanCuts.includes(cut);
  return clean || rendersAlike(document, start, part) ? part : undefined;
}

/** The source as it is, in a fence of its own: plain to look at, but right whatever it holds. */
function verbatimPart(source: string, limit: number): Part {
  for (let length = Math.min(source.length, limit); length > 0; length = Math.floor(length * 0.9)) {
    const end = length < source.length ? lineStart(source, length) : length;
    const text = source.slice(0, end > length / 2 ? end : wholeCharacters(source, length));
    const mark = longestRun(text, '`') <= Math.max(2, longestRun(text, '~')) ? '`' : '~';
    const fence = mark.repeat(Math.max(3, longestRun(text, mark) + 1));
    const part = { opening: `${fence}\n`, text, closing: text.endsWith('\n') ? fence : `\n${fence}` };
    if (text !== '' && part.opening.length + text.length + part.closing.length <= limit) return part;
  }
  throw new RangeError(`A limit of ${limit} characters leaves no room for text.`);
}

/** Cuts Markdown into parts that each render on their own, and whose texts join to exactly the input. */
export function splitMarkdown(markdown: string, firstLimit: number, laterLimit: number): Part[] {
  if (markdown.length <= firstLimit) return [{ opening: '', text: markdown, closing: '' }];
  const document = readDocument(markdown);
  const parts: Part[] = [];
  for (let start = 0; start < markdown.length;) {
    const limit = parts.length === 0 ? firstLimit : laterLimit;
    const end = document?.cleanCuts.find((cut) => cut > start);
    const part = (document && markdownPart(document, start, limit)) ?? verbatimPart(markdown.slice(start, end), limit);
    parts.push(part);
    start += part.text.length;
  }
  return parts;
}
