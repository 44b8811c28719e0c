import { decodeString } from 'micromark-util-decode-string';
import { blankCode, isEscaped } from './code-spans.js';
import type { Edit } from './edits.js';
import { ENTITY, isInvisibleEntity } from './entities.js';

/** Stands for each character of a code span. The text has none of its own: it counts as invisible. */
const CODE = '\uFFFC';

/** The source of one paragraph, heading or table cell. */
interface Inline {
  source: string;
  /** The same with its code spans blanked out, so that no rule touches them. */
  prose: string;
}

type Rule = (inline: Inline) => Edit[];

/** Replaces each match for which `replacement` returns a string. A backslash that escapes the match goes with it. */
function replace(prose: string, pattern: RegExp, replacement: (match: RegExpExecArray) => string | undefined): Edit[] {
  return [...prose.matchAll(pattern)].flatMap((match) => {
    const text = replacement(match);
    if (text === undefined) return [];
    const start = isEscaped(prose, match.index) ? match.index - 1 : match.index;
    return [{ start, end: match.index + match[0].length, text }];
  });
}

/** Spaces keep the new backticks from joining those next to them. */
function asCode(match: RegExpExecArray): string {
  const gap = (offset: number): string => (/[`$\uFFFC]/.test(match.input.charAt(offset)) ? ' ' : '');
  return `${gap(match.index - 1)}\`${match[0]}\`${gap(match.index + match[0].length)}`;
}

/** One backtick without a partner can make GitHub miss the code spans after it, or pair with one that is added. */
const strayBackticks: Rule = ({ prose }) =>
  replace(prose, /`/g, ({ index }) => (isEscaped(prose, index) ? undefined : '\\`'));

const html: Rule = ({ source, prose }) =>
  replace(prose, /<(?!https?:\/\/[\w./?=&%#:~+-]+>)/g, ({ index }) => {
    // Also an email address in angle brackets, which would swallow a backtick.
    const live = /<(?:[A-Za-z/!?]|[^\s<>@]+@)/y;
    live.lastIndex = index;
    return live.test(source) ? '&lt;' : undefined;
  });

/** HTML or a footnote at the start of a line cuts a code span in two. A space reads the same as the line end did. */
const brokenCode: Rule = ({ source, prose }) =>
  [...source.matchAll(/\n[ \t>]*(?=<|\[\^)/g)]
    .filter(({ index }) => prose[index] === CODE)
    .map(({ index, 0: gap }) => ({ start: index, end: index + gap.length, text: ' ' }));

/** With `](` broken there is no link or image, and its text, address and title all show. */
const links: Rule = ({ prose }) => replace(prose, /(?<=\])\(/g, () => '\\(');

/** With no definitions there are no reference links or footnotes either. */
const definitions: Rule = ({ source }) =>
  [...source.matchAll(/^(?:\[[ xX]\][ \t]+)?\[(?:\\[^]|[^\\[\]])+\](?=:)|\n[ \t>]*\[\^[^\]\s]+\](?=:)/g)].map(
    ({ index, 0: label }) => ({ start: index + label.length, end: index + label.length, text: '\\' }),
  );

const entities: Rule = ({ prose }) =>
  replace(prose, new RegExp(ENTITY, 'g'), ({ 0: entity }) =>
    isInvisibleEntity(entity) || /[@$]/.test(decodeString(entity)) ? `&amp;${entity.slice(1)}` : undefined,
  );

/** A bare address runs to the next space and swallows backticks, so nothing in it can be put in code. */
const addresses: Rule = ({ prose }) =>
  [...prose.matchAll(/(?:www\.|:\/\/)[^\s<\uFFFC]*/gi)].flatMap(({ index, 0: address }) => {
    const end = index + address.length;
    const escapes = [...address.matchAll(/(?<![A-Za-z\d])@|\$/g)].map((sign) => ({
      start: index + sign.index,
      end: index + sign.index + 1,
      text: sign[0] === '@' ? '%40' : '%24',
    }));
    return prose[end] === CODE ? [...escapes, { start: end, end, text: ' ' }] : escapes;
  });

/** Not the sign in an email address, but one that comes straight after an address. A version stays with its package. */
const mentions: Rule = ({ prose }) =>
  replace(
    prose,
    /(?=@)(?:(?<![A-Za-z\d])|(?<=@[\w.-]+))@(?:[A-Za-z\d][A-Za-z\d-]*(?:\/[\w.-]*[A-Za-z\d])?(?:@[\w.-]*[A-Za-z\d])*|(?=&#?\w+;))/g,
    asCode,
  );

/** TeX can draw text as nothing. A formula goes in code whole where it can, else just the signs that would end it. */
const math: Rule = ({ prose }) => {
  const first = prose.indexOf('$');
  const formula = /\$\$?[^\s$`|\uFFFC][^$`|\n\uFFFC]*(?<=\S)\$\$?(?![A-Za-z\d{($])|\$\$+|(?<=\S)\$(?![A-Za-z\d])/g;
  return replace(prose, formula, (match) => (match[0] === '$' && match.index === first ? undefined : asCode(match)));
};

const RULES = [strayBackticks, html, brokenCode, links, definitions, entities, addresses, mentions, math];

/** The edits that leave nothing hidden, loaded or pinged by the source of one paragraph, heading or table cell. */
export function defuseInline(source: string): Edit[] {
  const inline = { source, prose: blankCode(source, CODE) };
  return RULES.flatMap((rule) => rule(inline));
}
