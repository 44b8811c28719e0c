import fs from 'node:fs';
import type { Configuration } from '../../../src/claude/settings/configuration.js';
import { credentialPlaces } from '../../../src/claude/sign-in/out-of-reach.js';
import { Secrets } from '../../../src/text/secrets.js';
import { scratchFolder } from '../../support/world.js';

const TOKEN = 'ghs_made_up_for_this_test';

function placesOf(files: Record<string, string>, settings: object) {
  const home = scratchFolder();
  fs.mkdirSync(`${home}/shop`);
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(`${home}/${name}`, text);
  const secrets = new Secrets();
  secrets.add(TOKEN);
  const configuration = { settings } as Configuration;
  const { hidden, withheld } = credentialPlaces({ env: { HOME: home }, configuration, secrets }, `${home}/shop`);
  return { withheld, hidden: Object.keys(files).filter((name) => hidden.includes(`${home}/${name}`)) };
}

test("a tool's configuration is hidden, and a variable of the settings withheld, only if it holds a known secret", () => {
  const files = {
    '.netrc': `machine github.com password ${TOKEN}`,
    '.gitconfig': `extraheader = basic ${btoa(`x-access-token:${TOKEN}`)}`,
    '.npmrc': '_authToken=of-a-registry',
  };
  const { hidden, withheld } = placesOf(files, { env: { FOR_A_SERVER: TOKEN, PLAIN: 'text' } });
  expect(hidden).toEqual(['.netrc', '.gitconfig']);
  expect(withheld).toContain('FOR_A_SERVER');
  expect(withheld).not.toContain('PLAIN');
});

test("the files that a key helper names are hidden, but for programs and the repository's", () => {
  const files = { key: 'a', 'helper.sh': 'b', node: 'c'.repeat(100_000), 'shop/key.js': 'd', other: 'e' };
  const apiKeyHelper = 'cat ~/key || sh "$HOME"/helper.sh || ~/node ${HOME}/shop/key.js';
  expect(placesOf(files, { apiKeyHelper }).hidden).toEqual(['key', 'helper.sh']);
});
