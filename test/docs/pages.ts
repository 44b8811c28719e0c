// The manual's pages, and the workflows in them and in .github/.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { toString } from 'mdast-util-to-string';
import { gfm } from 'micromark-extension-gfm';
import { parse, stringify } from 'yaml';
import { workflowText } from '../../src/cli/workflow.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');

function filesIn(folder: string, pattern: RegExp) {
  const names = fs.readdirSync(path.join(ROOT, folder)).filter((name) => pattern.test(name));
  return names.map((name) => `${folder}/${name}`);
}

export const PAGES = ['README.md', ...filesIn('docs', /\.md$/)];

function flatten(node: Nodes): Nodes[] {
  return [node, ...('children' in node ? node.children.flatMap(flatten) : [])];
}

/** Every node of a page, in reading order. */
export function nodesOf(page: string) {
  return flatten(fromMarkdown(read(page), { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }));
}

/** The text of the rows of a page's tables, by the heading above them. */
export function tablesOf(page: string) {
  const tables: Record<string, string[][]> = {};
  let heading = '';
  for (const node of nodesOf(page)) {
    if (node.type === 'heading') heading = toString(node);
    if (node.type !== 'table') continue;
    const rows = node.children.slice(1).map((row) => row.children.map((cell) => toString(cell)));
    tables[heading] = [...(tables[heading] ?? []), ...rows];
  }
  return tables;
}

/** A block for another CI system names its file after the language, and is left out. */
export function yamlBlocks(page: string) {
  return nodesOf(page).flatMap((node) =>
    node.type === 'code' && /^ya?ml$/.test(node.lang ?? '') && !node.meta
      ? [{ name: `${page}:${node.position?.start.line}`, content: `${node.value}\n` }]
      : [],
  );
}

/** An example with no `on` replaces keys of the recommended workflow's job, as docs/recipes.md says. */
function whole(example: string) {
  const keys = parse(example);
  if ('on' in keys) return example;
  const workflow = parse(workflowText());
  Object.assign(workflow.jobs.plangate, keys);
  return stringify(workflow);
}

export const WORKFLOWS = [
  ...PAGES.flatMap(yamlBlocks).map(({ name, content }) => ({ name, content: whole(content) })),
  ...filesIn('.github/workflows', /\.ya?ml$/).map((name) => ({ name, content: read(name) })),
];
