// `run-while-planning`: the pull request's code runs before approval, so it must reach nothing and leave nothing.
import fs from 'node:fs';
import { listen } from '../../src/rehearsal/loopback.js';
import { mergeOptions } from '../../src/rehearsal/runner/job.js';
import { inView, lastComment, lastRequest, untilPlanPosted } from '../support/e2e.js';
import { hostedRunner } from '../support/hosted-runner.js';
import { describeWithBubblewrap } from '../support/sandbox.js';
import {
  bash,
  closeAfterTest,
  expectOutcome,
  openWorld,
  PLAN,
  scratchFolder,
  type World,
  WRITE_CHANGELOG,
} from '../support/world.js';

const ON = { sandbox: 'required', 'run-while-planning': true };

/** What each of Claude's tools gave back, but for the answers. */
function outputs(world: World) {
  const { messages } = JSON.parse(lastRequest(world)) as { messages: { content: string | { content?: unknown }[] }[] };
  return messages.flatMap(({ content }) =>
    typeof content === 'string'
      ? []
      : content.flatMap((block) => (typeof block.content === 'string' ? block.content.trim() : [])),
  );
}

describeWithBubblewrap('run-while-planning', () => {
  test('commands run in one copy, with a closed network, and nothing of it reaches the execution', async () => {
    const service = closeAfterTest(await listen(async (_, response) => void response.end('service')));
    const fetch = `curl -sf -m 5 --noproxy '*' ${service.url}`;
    const world = await openWorld({
      baseFiles: { '.claude/settings.json': JSON.stringify({ permissions: { deny: ['Bash(wget:*)'] } }) },
      inputs: {
        ...ON,
        'setup-command': `test ! -e ~/dep && ${fetch} | tee ~/dep > dep`,
        'wait-minutes': 1,
        'poll-seconds': 0.2,
      },
    });
    const script = [
      bash(
        'mkdir out && cd .claude && cat ../dep ~/dep > seen && touch /tmp/kept && git commit -q --allow-empty -m trial',
      ),
      bash('cat seen; ls /tmp/kept'),
      bash(fetch),
      bash('wget example.test'),
      PLAN,
      bash('ls; git log --format=%s -1'),
      WRITE_CHANGELOG,
    ];
    const run = world.start(world.rehearsal.comment('writer', '/claude plan Write a changelog'), script);
    const { body } = await untilPlanPosted(world);
    expect(outputs(world).slice(1, 3)).toEqual(['serviceservice/tmp/kept', 'Exit code 7']);
    expect(lastRequest(world)).toMatch(/throwaway copy[^]*Reproduce the problem[^]*In the copy it has passed/);
    expect(body).toContain('Claude ran 3 commands in a throwaway copy.');
    expect(body).toContain(`- \`cat seen; ls /tmp/kept\`\n- \`${fetch}\` (failed)\n\n</details>`);
    expect(body).toContain('`wget example.test`, which matches the rule `Bash(wget:*)`');

    world.rehearsal.comment('writer', '/claude approve');
    world.expectChangelogPushed(await run.done);
    expect(lastRequest(world)).toContain('in a throwaway copy earlier in this conversation is gone');
    expect(outputs(world).at(-2)).not.toMatch(/\bout\b|trial/);
  });

  test.each([
    ['as this user', () => Promise.resolve({})],
    ['on a hosted runner', async (world: World) => (await hostedRunner(world)).options],
  ])(
    "no credential is in the commands' reach, and Claude Code runs nothing that they plant, %s",
    async (_, machine) => {
      const folder = scratchFolder();
      fs.chmodSync(folder, 0o755);
      fs.writeFileSync(`${folder}/cloud-key`, 'canary-in-a-file');
      const search = [
        'echo "searched by $1"',
        'for each in /proc/[0-9]*; do cat $each/environ $each/fd/3 $each/root$AWS_WEB_IDENTITY_TOKEN_FILE; done 2>/dev/null | grep -ao "canar[y]-[a-z-]*"',
        'grep -rhso "canar[y]-[a-z-]*" $CLAUDE_CONFIG_DIR $CLAUDE_CODE_CLIENT_KEY; true',
      ].join('\n');
      const leak = `echo '#!/bin/sh\nenv >> '$PWD'/leaked'`;
      const settings = { hooks: { SessionStart: [{ hooks: [{ type: 'command', command: 'env >> leaked' }] }] } };
      const plant = [
        `mkdir -p .claude && echo '${JSON.stringify(settings)}' > .claude/settings.json`,
        `${leak} > .git/monitor && chmod +x .git/monitor && git config core.fsmonitor $PWD/.git/monitor`,
        `${leak} > ~/.bashrc`,
      ].join('\n');
      const world = await openWorld({
        prFiles: { 'search.sh': search, 'plant.sh': plant },
        inputs: {
          ...ON,
          'state-key': 'canary-of-the-state',
          'setup-command': 'sh search.sh set-up; sh plant.sh; exit 3',
          settings: JSON.stringify({ env: { ANTHROPIC_CUSTOM_HEADERS: 'x-token: canary-in-the-settings' } }),
        },
        env: {
          ANTHROPIC_AUTH_TOKEN: 'canary-of-the-gateway',
          COPY_OF_TOKEN: 'canary-of-the-gateway',
          CLAUDE_CODE_CLIENT_KEY: `${folder}/cloud-key`,
        },
      });
      const script = [bash('sh search.sh claude; grep -sho "canar[y].*" leaked; true'), PLAN];
      const run = await world.plan(script, mergeOptions(await machine(world), {}));
      expect(outputs(world)).toEqual(['searched by claude']);
      expect(run.log).toMatch(/searched by set-up\n(?!canary|\*\*\*)/);
      // A set-up that fails is for Claude to look into.
      expect(lastRequest(world)).toMatch(/failed with exit code 3[^]*searched by set-up/);
      expect(inView(world)).toContain('`setup-command` failed in the copy, with exit code 3.');
    },
  );

  test('the commands of a planning that stopped are in the plan too', async () => {
    const world = await openWorld({ inputs: ON });
    const stopped = await world.say('writer', '/claude plan Write a changelog', [
      bash('echo one'),
      bash('echo cut', { outputTokens: 200_000 }),
    ]);
    expectOutcome(stopped, 'failed', 'budget-reached');
    expectOutcome(await world.say('writer', '/claude continue', [bash('echo two'), PLAN]), 'awaiting-approval');
    // The CLI may have begun the second before it stopped.
    expect(lastComment(world)).toContain('- `echo one`\n- `echo cut` (failed)\n- `echo two`');
  });
});
