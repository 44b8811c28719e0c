import * as z from 'zod/mini';

// Every message completes the sentence "`key` must be ...". Unknown keys pass, since each CLI version adds some.

const text = z.string('a string');
const texts = z.array(text, 'a list of strings');
const flag = z.boolean('true or false');

const RULE = 'a rule, such as "Read" or "Bash(npm test:*)"';
const rules = z.array(
  z.string(RULE).check(z.regex(/^[^\s()]+(\([^]*\))?$/, RULE)),
  'a list of rules, such as ["Bash(npm test:*)"]',
);

const HOOK_NEEDS: Readonly<Record<string, string>> = {
  command: 'command',
  prompt: 'prompt',
  agent: 'prompt',
  http: 'url',
};

const hook = z
  .looseObject(
    {
      type: z.string('a kind of hook, such as "command"'),
      timeout: z.optional(z.number('a number of seconds').check(z.positive('above 0'))),
    },
    'an object, such as {"type": "command", "command": "./check.sh"}',
  )
  .check(
    z.superRefine((value, context) => {
      const key = HOOK_NEEDS[value.type];
      if (key && typeof value[key] !== 'string') context.addIssue({ code: 'custom', path: [key], message: 'a string' });
    }),
  );

const hookGroups = z.array(
  z.looseObject(
    {
      matcher: z.optional(text),
      hooks: z.array(hook, 'a list of hooks, such as [{"type": "command", "command": "./check.sh"}]'),
    },
    'an object with a "hooks" list',
  ),
  'a list, such as [{"matcher": "Bash", "hooks": [...]}]',
);

export const settingsSchema = z.looseObject(
  {
    permissions: z.optional(
      z.looseObject(
        {
          allow: z.optional(rules),
          ask: z.optional(rules),
          deny: z.optional(rules),
          additionalDirectories: z.optional(texts),
          defaultMode: z.optional(text),
          disableBypassPermissionsMode: z.optional(z.literal('disable', '"disable", or left out')),
        },
        'an object, such as {"deny": ["WebFetch"]}',
      ),
    ),
    hooks: z.optional(z.record(z.string(), hookGroups, 'an object with a list for each event, such as "PreToolUse"')),
    env: z.optional(
      z.record(
        z.string(),
        z.pipe(z.union([z.string(), z.number(), z.boolean()], 'a string'), z.transform(String)),
        'an object of names and values',
      ),
    ),
    model: z.optional(text),
    apiKeyHelper: z.optional(text),
    disableAllHooks: z.optional(flag),
    claudeMdExcludes: z.optional(texts),
    sandbox: z.optional(z.looseObject({}, 'an object')),
  },
  'a JSON object',
);
export type Settings = z.output<typeof settingsSchema>;

const stringMap = z.record(z.string(), text, 'an object of names and strings');
const server = z
  .looseObject(
    {
      type: z.optional(text),
      command: z.optional(text),
      args: z.optional(texts),
      env: z.optional(stringMap),
      url: z.optional(text),
      headers: z.optional(stringMap),
    },
    'an object',
  )
  .check(
    z.refine(
      ({ type = 'stdio', command, url }) => Boolean(type === 'stdio' ? command : url),
      'a server with a "command", or with a "type" such as "http" and a "url"',
    ),
  );
export type McpServer = z.output<typeof server>;

const servers = z.record(z.string(), server, 'an object of servers, such as {"docs": {"command": "docs-server"}}');
export const mcpSchema = {
  base: z.looseObject({ mcpServers: z.optional(servers) }, 'a JSON object'),
  // An input without the key is a mistake that would otherwise start no server and say nothing.
  input: z.looseObject({ mcpServers: servers }, 'a JSON object'),
};
