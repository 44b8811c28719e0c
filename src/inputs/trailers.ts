import { removeInvisible, withLineFeeds } from '../text/invisible.js';
import { BULLET, type Fault, QUOTED } from './list.js';

const MOST_CHARS = 4_000;
/** As git reads one, but for an address, whose scheme git would take for a key. */
const TRAILER = /^([a-z\d][a-z\d-]*) ?:(?!\/\/) ?(.*)$/i;
/** What a list leaves in the value, or YAML's `>`, which folds lines into one. */
const FURTHER_TRAILER = /(?:[\s,;|"']|\\n)[a-z]+(?:-[a-z]+)+: |[>,;] ?[a-z]+: /i;
const OWN_KEY = /^(plangate-.*|approved-by)$/i;

/** The lines, without comments, list marks and quotes. A comma or a `#` within a line belongs to its value. */
export function trailerLines(text: string): string[] | Fault {
  if (text.length > MOST_CHARS) return { problem: `is longer than ${MOST_CHARS} characters` };
  return withLineFeeds(text)
    .split(/[\n\u0085\u2028\u2029]/)
    .map((line) => removeInvisible(line).replace(/\s+/g, ' ').trim().replace(BULLET, ''))
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => (QUOTED.exec(line)?.[0] === line ? line.slice(1, -1).trim() : line));
}

export function readTrailer(entry: string): string[] | Fault {
  const [, key, value = ''] = TRAILER.exec(entry) ?? [];
  if (key === undefined) return { entry, problem: 'does not start with a key of letters, digits and `-`, and a colon' };
  if (value === '') return { entry, problem: 'has no value' };
  if (OWN_KEY.test(key)) return { entry, problem: 'has a key that Plangate writes itself, so choose another' };
  if (FURTHER_TRAILER.test(value)) return { entry, problem: 'holds more than one. In YAML, `|` keeps lines apart' };
  return [`${key}: ${value}`];
}
