// Writes the lists of inputs and outputs in docs/reference.md from action.yml. With --check it only compares.
import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { parse } from 'yaml';
import * as z from 'zod/mini';

const MANIFEST = 'action.yml';
const PAGE = 'docs/reference.md';

const fieldsSchema = z.record(z.string(), z.object({ description: z.string(), default: z.optional(z.string()) }));
const manifestSchema = z.object({ inputs: fieldsSchema, outputs: fieldsSchema });

function list(fields: z.infer<typeof fieldsSchema>): string {
  const items = Object.entries(fields).map(([name, { description, default: value }]) => {
    const fallback = value === undefined ? '' : ` (default \`${value}\`)`;
    return `- **\`${name}\`**${fallback}: ${description.replace(/\s+/g, ' ')}`;
  });
  return items.join('\n');
}

function withSection(page: string, name: string, content: string): string {
  const [opening, closing] = [`<!-- ${name}: written by npm run docs -->`, `<!-- end of ${name} -->`];
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start) throw new Error(`${PAGE} needs the line "${opening}", and after it "${closing}".`);
  return `${page.slice(0, start)}${opening}\n\n${content}\n\n${page.slice(end)}`;
}

async function regenerate(page: string): Promise<string> {
  const { inputs, outputs } = manifestSchema.parse(parse(fs.readFileSync(MANIFEST, 'utf8')));
  const withBoth = withSection(withSection(page, 'inputs', list(inputs)), 'outputs', list(outputs));
  return format(withBoth, { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

const { check } = parseArgs({ options: { check: { type: 'boolean', default: false } } }).values;
const current = fs.readFileSync(PAGE, 'utf8');
const wanted = await regenerate(current);
if (!check) {
  fs.writeFileSync(PAGE, wanted);
} else if (wanted !== current) {
  console.error(`${PAGE} does not match ${MANIFEST}. Run "npm run docs" and commit the result.`);
  process.exitCode = 1;
}
