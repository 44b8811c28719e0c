import { Ajv } from 'ajv';
import fs from 'node:fs';
import type { Origin } from '../../../src/rehearsal/origin.js';
import { ROUTES } from '../../support/local-github/routes.js';
import { SURROUNDING_ROUTES } from '../../support/local-github/surrounding-routes.js';
import { openApiFile } from '../../support/on-demand.js';
import { call, rehearse } from '../open.js';

const spec = JSON.parse(fs.readFileSync(openApiFile(), 'utf8'));

interface Schema {
  $ref?: string;
  nullable?: boolean;
  properties?: Record<string, Schema>;
  items?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  [keyword: string]: unknown;
}

function resolve<T extends { $ref?: string }>(node: T): T {
  if (!node.$ref) return node;
  const keys = node.$ref.split('/').slice(1);
  return resolve(keys.reduce((parent, key) => parent[key], spec));
}

/** JSON Schema for a response that may leave fields out, but may not make any up. */
function asSubset(reference: Schema): object {
  const { nullable, properties, items, allOf, anyOf, oneOf, type, enum: values, format } = resolve(reference);
  const schema = {
    type,
    format,
    enum: values,
    items: items && asSubset(items),
    allOf: allOf?.map(asSubset),
    anyOf: (anyOf ?? oneOf)?.map(asSubset),
    ...(properties && {
      properties: Object.fromEntries(Object.entries(properties).map(([name, each]) => [name, asSubset(each)])),
      additionalProperties: false,
    }),
  };
  return nullable ? { anyOf: [{ type: 'null' }, schema] } : schema;
}

const ajv = new Ajv({
  strict: false,
  logger: false,
  formats: { 'date-time': /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/, uri: (value: string) => URL.canParse(value) },
});

function problems(schema: object, value: unknown) {
  return ajv.validate(schema, value) ? [] : ajv.errors;
}

function operationOf(template: string) {
  const [method, route] = template.split(' ');
  return spec.paths[route!]?.[method!.toLowerCase()];
}

async function populated() {
  const rehearsal = await rehearse();
  const { github } = rehearsal;
  const { comment } = rehearsal.comment('writer', 'Hello');
  rehearsal.label('writer', 'needs: review');
  rehearsal.label('writer', 'bug');
  rehearsal.label('writer', 'gone');
  github.removeLabel('writer', 'gone');
  github.token.permissions.members = 'read';
  github.token.permissions.statuses = 'write';
  github.teams.set('example/core', { writer: 'active' });
  const run = github.addRun();
  const artifact = github.artifacts.create({ id: 1, runId: run.id, name: 'a', createdAt: github.clock.timestamp() });
  artifact.finalised = true;
  github.surroundings.addReviewComment('writer', 'Here', {
    id: comment.id,
    reviewId: github.surroundings.addReview('writer', 'No').id,
  });
  const { jobs } = github.surroundings.addRun([{ log: () => [] }], { id: run.id });
  const params: Record<string, string | number> = {
    owner: 'example',
    repo: 'sample',
    org: 'example',
    team_slug: 'core',
    username: 'writer',
    pull_number: 12,
    issue_number: 12,
    comment_id: comment.id,
    name: 'needs: review',
    run_id: run.id,
    job_id: jobs[0]!.id,
    artifact_id: artifact.id,
    archive_format: 'zip',
    ref: 'heads/main',
    sha: github.origin.head,
  };
  github.openedPulls.push({
    number: 13,
    head: 'other',
    base: 'main',
    title: 'A',
    body: '',
    draft: true,
    state: 'open',
  });
  const send = (template: string, body?: unknown) =>
    call(
      rehearsal,
      template
        .replace(/(?<=^PATCH.*){pull_number}/, '13')
        .replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(params[name]!)),
      body,
    );
  return { github, send, sampleBody: (template: string) => sampleBody(template, github.origin) };
}

function sampleBody(template: string, origin: Origin) {
  if (!operationOf(template).requestBody) return undefined;
  const tree = origin.git('rev-parse', 'main^{tree}');
  if (template.endsWith('/blobs')) return { content: 'eA==', encoding: 'base64' };
  if (template.endsWith('/trees')) return { base_tree: tree, tree: [{ path: 'a', mode: '100644', content: 'a' }] };
  if (template.endsWith('/commits')) return { message: 'A', tree, parents: [origin.base] };
  if (template.endsWith('/statuses/{sha}')) return { state: 'pending', context: 'a', description: 'A' };
  if (template.endsWith('/refs')) return { ref: 'refs/heads/new', sha: origin.base };
  if (template.endsWith('/refs/{ref}')) return { sha: origin.head, force: false };
  if (template.endsWith('/reactions')) return { content: 'eyes' };
  if (template.endsWith('/pulls')) return { title: 'Title', head: 'topic', base: 'main', draft: true };
  return template.endsWith('/labels') ? { name: 'new', color: '00ff00', description: 'New' } : { body: 'Text' };
}

const TEMPLATES = Object.keys({ ...ROUTES, ...SURROUNDING_ROUTES });

test('every route is in the OpenAPI description', () => {
  expect(TEMPLATES.filter((template) => !operationOf(template))).toEqual([]);
});

test.each(TEMPLATES)('%s answers as described', async (template) => {
  const { github, send, sampleBody } = await populated();
  const { status, json } = await send(template, sampleBody(template));

  expect(github.requests.map(({ route }) => route)).toEqual([template]);
  expect(status).toBeLessThan(400);
  expect(Object.keys(operationOf(template).responses)).toContain(String(status));
  const described = resolve(operationOf(template).responses[status]).content?.['application/json'].schema;
  expect(json === undefined).toBe(described === undefined);
  expect(json).not.toEqual([]);
  expect(described ? problems(asSubset(described), json) : []).toEqual([]);
});

test.each(TEMPLATES.filter((template) => operationOf(template)?.requestBody))(
  '%s takes and refuses the bodies that the description does',
  async (template) => {
    const { send, sampleBody } = await populated();
    const { schema } = operationOf(template).requestBody.content['application/json'];
    const good = sampleBody(template)!;
    const wrongTypes = Object.keys(good).map((field) => ({ ...good, [field]: 7 }));
    const enumerated = Object.entries<{ enum?: string[] }>(schema.properties).flatMap(([field, property]) =>
      property.enum ? [...property.enum, 'other'].map((value) => ({ ...good, [field]: value })) : [],
    );

    for (const body of [good, {}, ...wrongTypes, ...enumerated]) {
      const { status, json } = await send(template, body);
      expect({ body, taken: status < 300 }).toEqual({ body, taken: ajv.validate(schema, body) });
      if (status >= 300) expect(problems(asSubset(spec.components.schemas['validation-error']), json)).toEqual([]);
    }
  },
);

test('the check notices a made-up field and a wrong value', () => {
  const comment = asSubset(spec.components.schemas['issue-comment']);
  expect(problems(comment, { id: 1 })).toEqual([]);
  expect(problems(comment, { id: 1, user: { nickname: 'x' } })).not.toEqual([]);
  expect(problems(comment, { author_association: 'FRIEND' })).not.toEqual([]);
});
