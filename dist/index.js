import { createRequire as __WEBPACK_EXTERNAL_createRequire } from "module";
/******/ var __webpack_modules__ = ({

/***/ 40779:
/***/ ((__unused_webpack_module, __webpack_exports__, __nccwpck_require__) => {


// EXPORTS
__nccwpck_require__.d(__webpack_exports__, {
  Uz: () => (/* binding */ beginStep),
  ih: () => (/* binding */ ignoreIfNotCommand),
  HY: () => (/* binding */ journalPath),
  Ir: () => (/* binding */ newReportPath),
  WQ: () => (/* binding */ restoreMarkerPath),
  I8: () => (/* binding */ tempDirectory)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __nccwpck_require__(73024);
var external_node_fs_default = /*#__PURE__*/__nccwpck_require__.n(external_node_fs_);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __nccwpck_require__(76760);
var external_node_path_default = /*#__PURE__*/__nccwpck_require__.n(external_node_path_);
// EXTERNAL MODULE: ./src/core/report.ts
var core_report = __nccwpck_require__(88557);
// EXTERNAL MODULE: ./src/gate/commands/parse.ts + 1 modules
var parse = __nccwpck_require__(17484);
;// CONCATENATED MODULE: ./src/action/main-process.ts

// In a container job a cancellation reaches only the `docker exec` client, so the main step lives on beside the post
// step. Containers are Linux, so /proc is enough.
const POLL_MS = 10;
const MOST_POLLS = 200;
const START_TIME_FIELD = 19;
/** `<id>:<start time>`, which no later process shares. Nothing for one that has ended. */
function identifyProcess(pid) {
    try {
        const stat = external_node_fs_default().readFileSync(`/proc/${pid}/stat`, 'latin1');
        const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
        return fields[0] === 'Z' ? undefined : `${pid}:${fields[START_TIME_FIELD] ?? ''}`;
    }
    catch {
        return undefined;
    }
}
/** Kills the main step if it is still running. The post step then finishes its work, as after any other kill. */
async function endMainProcess(identity) {
    const pid = Number.parseInt(identity, 10);
    for (let polls = 0; polls < MOST_POLLS && identifyProcess(pid) === identity; polls++) {
        try {
            process.kill(pid, 'SIGKILL');
        }
        catch {
            return;
        }
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
}

;// CONCATENATED MODULE: ./src/action/start.ts





function tempDirectory() {
    return process.env.RUNNER_TEMP ?? process.env.TMPDIR ?? '/tmp';
}
function uniqueTempPath(prefix) {
    return external_node_path_default().join(tempDirectory(), `${prefix}-${Math.random().toString(36).slice(2)}`);
}
function journalPath(directory) {
    return external_node_path_default().join(directory, 'journal');
}
/** If this file exists, the post step puts back the files that the job's local actions started with. */
function restoreMarkerPath(directory) {
    return external_node_path_default().join(directory, 'restore-workspace');
}
function newReportPath() {
    return `${uniqueTempPath('plangate-report')}.json`;
}
/** The main and post steps run the same file. What the first saves tells the second which it is. */
async function beginStep() {
    const saved = process.env.STATE_directory;
    if (saved) {
        await endMainProcess(process.env.STATE_process ?? '');
        // A main step that is killed while it waits leaves no journal, but its session and tokens.
        return { name: 'post', directory: saved, hasWork: external_node_fs_default().existsSync(saved) };
    }
    const directory = uniqueTempPath('plangate');
    const state = `directory=${directory}\nprocess=${identifyProcess(process.pid) ?? ''}\n`;
    if (process.env.GITHUB_STATE)
        external_node_fs_default().appendFileSync(process.env.GITHUB_STATE, state);
    return { name: 'main', directory };
}
/** The events that bring something written, and where their payloads have it. */
const WRITTEN = {
    issue_comment: 'comment',
    pull_request_review: 'review',
    pull_request_review_comment: 'comment',
};
function bodyIn(eventPath, key) {
    try {
        const body = JSON.parse(external_node_fs_default().readFileSync(eventPath, 'utf8'))[key]?.body;
        return body === null ? '' : body;
    }
    catch {
        return undefined;
    }
}
/** Ends the step if its event is plainly a comment or a review with no command. Anything in doubt is left to the full check. */
function ignoreIfNotCommand() {
    const { GITHUB_EVENT_NAME = '', GITHUB_EVENT_PATH, GITHUB_OUTPUT } = process.env;
    const key = WRITTEN[GITHUB_EVENT_NAME];
    if (!key || !GITHUB_EVENT_PATH || !GITHUB_OUTPUT)
        return false;
    const given = process.env['INPUT_COMMAND-PREFIX']?.trim() ?? '';
    const body = bodyIn(GITHUB_EVENT_PATH, key);
    if (typeof body !== 'string' || /\s/.test(given) || (0,parse/* parseCommand */.RM)(body, given || parse/* DEFAULT_PREFIX */.Nf))
        return false;
    const report = (0,core_report/* emptyReport */._)({ status: 'ignored', reason: 'not-a-command' });
    const reportPath = newReportPath();
    external_node_fs_default().writeFileSync(reportPath, JSON.stringify(report, null, 2));
    const outputs = Object.entries((0,core_report/* outputsOf */.Y)(report, '', reportPath));
    external_node_fs_default().appendFileSync(GITHUB_OUTPUT, outputs.map(([name, value]) => `${name}=${value}\n`).join(''));
    external_node_fs_default().writeSync(1, `The ${key} is not a command.\n`);
    return true;
}


/***/ }),

/***/ 88557:
/***/ ((__unused_webpack_module, __webpack_exports__, __nccwpck_require__) => {

/* harmony export */ __nccwpck_require__.d(__webpack_exports__, {
/* harmony export */   Y: () => (/* binding */ outputsOf),
/* harmony export */   _: () => (/* binding */ emptyReport)
/* harmony export */ });
function emptyReport(outcome) {
    const cost = { runUsd: 0, totalUsd: null, lowerBound: false };
    return {
        version: 1,
        ...outcome,
        pullRequest: null,
        pullRequestUrl: null,
        issue: null,
        plan: null,
        sessionId: null,
        commitSha: null,
        cost,
        events: [],
    };
}
function amount(usd) {
    return usd === null ? '' : usd.toFixed(6).replace(/\.?0+$/, '');
}
function outputsOf(report, planText, reportPath) {
    return {
        status: report.status,
        reason: report.reason,
        plan: planText,
        answer: report.status === 'answered' ? (report.events.findLast((event) => event.type === 'answer')?.answer ?? '') : '',
        'plan-id': report.plan?.id ?? '',
        'plan-url': report.plan?.url ?? '',
        'session-id': report.sessionId ?? '',
        'approved-by': report.plan?.approvedBy.join(',') ?? '',
        'commit-sha': report.commitSha ?? '',
        'pr-url': report.pullRequestUrl ?? '',
        'cost-usd': amount(report.cost.runUsd),
        'total-cost-usd': amount(report.cost.totalUsd),
        'report-path': reportPath,
    };
}


/***/ }),

/***/ 17484:
/***/ ((__unused_webpack_module, __webpack_exports__, __nccwpck_require__) => {


// EXPORTS
__nccwpck_require__.d(__webpack_exports__, {
  Nf: () => (/* binding */ DEFAULT_PREFIX),
  RF: () => (/* binding */ linesLeftOut),
  RM: () => (/* binding */ parseCommand)
});

// EXTERNAL MODULE: ./src/text/invisible.ts
var invisible = __nccwpck_require__(10480);
// EXTERNAL MODULE: ./src/text/markdown/fences.ts
var fences = __nccwpck_require__(85663);
;// CONCATENATED MODULE: ./src/gate/commands/comment-lines.ts
// No package imports: this runs on the start-up fast path.

const MAIL_FOOTER = /^(?:-- |-{2,} ?Original Message ?-{2,}|Sent from my \w+(?: \w+)?|Get Outlook for \w+)$/i;
const WROTE = /\b(?:wrote|schrieb|a écrit|escribió|escreveu|schreef|ha scritto)\b.*:$|escribió:$/;
const LONGEST_ATTRIBUTION = 300;
/** Whether the signature or the quoted original of an email reply starts at this line. */
function startsMailTrailer(lines, index) {
    const [line = '', next = ''] = lines.slice(index, index + 2);
    if (line.length + next.length > LONGEST_ATTRIBUTION)
        return false;
    if (MAIL_FOOTER.test(line))
        return true;
    if (/^_{20,}$/.test(line) && next.startsWith('From: '))
        return true;
    if (/^From: .*@/.test(line) && /^(?:Sent|Date): /.test(next))
        return true;
    // Mail programs wrap "On <date>, <name> wrote:" over two lines.
    return /^(?:On|Am|Le|El|Em|Op|Il) .*\d/.test(line) && [line, next].some((each) => WROTE.test(each.trimEnd()));
}
/** The lines of a comment with LF line ends, up to anything that a mail program added. */
function commentLines(body) {
    const sources = body.split('\n');
    const lines = [];
    let fence;
    let inHtmlComment = false;
    function outsideComments(source) {
        let rest = source.trim();
        while (inHtmlComment || rest.startsWith('<!--')) {
            const end = rest.indexOf('-->');
            inHtmlComment = end < 0;
            if (inHtmlComment)
                return '';
            rest = rest.slice(end + '-->'.length).trimStart();
        }
        return rest;
    }
    for (const [index, source] of sources.entries()) {
        let said = '';
        const wasFenced = fence !== undefined;
        if (fence !== undefined) {
            if ((0,fences/* closesFence */.Tv)(source, fence))
                fence = undefined;
        }
        else {
            if (lines.length > 0 && startsMailTrailer(sources, index))
                break;
            const visible = outsideComments(source);
            fence = (0,fences/* fenceOpenedBy */.s2)(visible);
            if (fence === undefined && !visible.startsWith('>'))
                said = visible;
        }
        lines.push({ source, said, fenced: wasFenced || fence !== undefined });
    }
    return lines;
}

;// CONCATENATED MODULE: ./src/gate/commands/parse.ts
// No package imports: this runs on the start-up fast path.


const DEFAULT_PREFIX = '/claude';
const NAMES = ['plan', 'approve', 'revise', 'reject', 'continue', 'ask', 'status', 'costs', 'help'];
const OTHER_WORDS = {
    plan: ['replan'],
    approve: ['accept', 'apply', 'approval', 'execute', 'go', 'lgtm', 'ok', 'yes'],
    revise: ['change', 'edit', 'revision', 'update'],
    reject: ['cancel', 'decline', 'deny', 'disapprove', 'discard', 'no', 'unapprove'],
    continue: ['proceed', 'resume', 'retry'],
};
/** The only English words that are also well-formed plan ids. */
const HEX_WORDS = ['acceded', 'defaced', 'effaced'];
/** Four columns make a code block, and a tab reaches that far. */
const INDENTED = /^(?: {4}| {0,3}\t)/;
function withoutBackticks(line) {
    const ticks = /^`*/.exec(line)?.[0] ?? '';
    const text = line.slice(ticks.length);
    const next = text.indexOf(ticks);
    if (ticks === '' || next < 0)
        return { text: text.trim(), mentioned: false };
    // A backtick after a space opens code inside the command, so the last one closes it.
    const end = /\s/.test(text.charAt(next - 1)) ? text.lastIndexOf(ticks) : next;
    const after = text.slice(end + ticks.length);
    const mentioned = !/^[.!]*$/.test(after);
    return { text: (text.slice(0, end) + (mentioned ? after : '')).trim(), mentioned };
}
function readAddress({ source, said }, isLast, prefix) {
    const { text, mentioned: goesOn } = withoutBackticks(said);
    const isCode = said.startsWith('`') || INDENTED.test(source);
    const mentioned = isCode && (goesOn || !isLast);
    if (text.slice(0, prefix.length).toLowerCase() !== prefix.toLowerCase())
        return undefined;
    const after = text.slice(prefix.length);
    if (/^[.!?:]*$/.test(after))
        return { word: 'help', rest: '', text: '', mentioned };
    const [head, word] = /^[:,]?\s+([\p{L}\p{N}]+|\S+)/u.exec(after) ?? [];
    if (head === undefined || word === undefined)
        return undefined;
    const rest = after.slice(head.length);
    return { word: word.toLowerCase(), rest, text: word + rest, mentioned };
}
function suggestionFor(word) {
    return (NAMES.find((name) => OTHER_WORDS[name]?.includes(word)) ??
        NAMES.find((name) => isWithinEdits(word, name, 1)) ??
        NAMES.find((name) => name.length > 5 && isWithinEdits(word, name, 2)) ??
        NAMES.find((name) => word.startsWith(name.slice(0, 5)) || (word.length >= 3 && name.startsWith(word))));
}
function hint(problem, suggestion) {
    return suggestion === undefined ? { name: 'hint', problem } : { name: 'hint', problem, suggestion };
}
/** Drops the punctuation between a command and its text, but not the dot of `.env` or the dashes of `--force`. */
function withoutSeparator(text) {
    return text.replace(/^[^\S\n]*(?:[:,;]|[.!]+(?!\S)|[-–—]+(?!\S))?/, '').trim();
}
/** Errs towards an id: a wrong one is refused, whereas a note would approve whichever plan is open. */
function isMeantAsId(word, standsOut) {
    if (/^[\da-f]{7}$/.test(word))
        return standsOut || !HEX_WORDS.includes(word);
    if (!/\d/.test(word))
        return standsOut && /^[a-f]{6,8}$/.test(word);
    if (/^[\da-f]+$/.test(word))
        return word.length >= (standsOut ? 3 : 5);
    return word.length >= 6 && word.length <= 8 && word.replace(/[\da-f]/g, '').length === 1;
}
function approval(text) {
    const [head = '', mark = '', typed = ''] = /^(?:plan[-\s]?)?(?:id)?[:=\s]*([`"'“‘<[(#*]*)([a-z\d]+)[`"'”’>\])*]*(?=[.!]*(?!\S)|[,:;?–—])/i.exec(text) ?? [];
    const note = withoutSeparator(text.slice(head.length));
    const planId = typed.toLowerCase();
    if (!isMeantAsId(planId, mark !== '' || note === ''))
        return { name: 'approve', note: text };
    return { name: 'approve', planId, note };
}
function joined(rest, following) {
    return withoutSeparator([rest, ...following].join('\n'));
}
/** A note can run over paragraphs and code. What it quotes is someone else's, and is not for Claude's shell. */
function ownWords(lines) {
    return lines.flatMap(({ source, said, fenced }) => {
        if (fenced || source.trim() === said)
            return source;
        return said === '' ? [] : said;
    });
}
function build(name, rest, following) {
    const sources = following.map((line) => line.source);
    const text = joined(rest, name === 'approve' || name === 'continue' ? ownWords(following) : sources);
    switch (name) {
        case 'plan':
            return { name, task: text };
        case 'revise':
            return { name, feedback: text };
        case 'reject':
            return { name, reason: text };
        case 'ask':
            return { name, question: text };
        case 'approve':
            return approval(text);
        case 'continue':
            return { name, note: text };
        case 'status':
        case 'costs':
        case 'help':
            return { name };
    }
}
function whyUnclear(command, { rest, mentioned }, isLast) {
    const hasId = command.name === 'approve' && command.planId !== undefined;
    // The id may stand outside the backticks, as in "`/claude approve` 1a2b3c4".
    if (mentioned && !(isLast && hasId && command.note === ''))
        return 'mentioned';
    if (command.name === 'status' || command.name === 'costs' || command.name === 'help')
        return undefined;
    // "approve?" asks, and "approve-all" is another word.
    const isOther = /^[\s.!]*\?|^[^\s:,;.!–—]|^\.\w/.test(rest) || (hasId && command.note.startsWith('?'));
    return isOther ? 'misspelled' : undefined;
}
function parseCommand(body, prefix) {
    const lines = commentLines((0,invisible/* removeInvisible */.i)((0,invisible/* withLineFeeds */.gX)(body)));
    const first = lines.findIndex((line) => line.said !== '');
    const last = lines.findLastIndex((line) => line.source.trim() !== '');
    const addresses = lines.map((line, index) => readAddress(line, index === last, prefix));
    const address = addresses[first];
    if (address === undefined) {
        for (const later of addresses) {
            const suggestion = later && !later.mentioned ? suggestionFor(later.word) : undefined;
            if (suggestion !== undefined)
                return hint('not-first-line', suggestion);
        }
        return undefined;
    }
    const name = NAMES.find((each) => each === address.word);
    if (name === undefined) {
        const suggestion = suggestionFor(address.word);
        const text = [address.text, ...lines.slice(first + 1).map((line) => line.source)].join('\n').trim();
        // "update the docs" starts with a word for `revise`, and is more likely a task.
        const mayBeRequest = suggestion === undefined || /\s/.test(text);
        return { ...hint(suggestion === undefined ? 'unknown' : 'misspelled', suggestion), ...(mayBeRequest && { text }) };
    }
    const command = build(name, address.rest, lines.slice(first + 1));
    const problem = whyUnclear(command, address, first === last);
    return problem ? hint(problem, name) : command;
}
/**
 * What a command's comment says outside the command's text: all above the command, what a mail program seems to have
 * added, and the quotes in a note.
 */
function linesLeftOut(body, name) {
    const text = (0,invisible/* removeInvisible */.i)((0,invisible/* withLineFeeds */.gX)(body));
    const lines = commentLines(text);
    const first = lines.findIndex((line) => line.said !== '');
    const isNote = name === 'approve' || name === 'continue';
    const skipped = lines.filter(({ said, fenced }, index) => index < first || (isNote && said === '' && !fenced));
    return [...skipped.map((line) => line.source), ...text.split('\n').slice(lines.length)].join('\n').trim();
}
/** Whether at most `edits` added, dropped, changed or swapped letters turn one word into the other. */
function isWithinEdits(a, b, edits) {
    if (a === b)
        return true;
    if (edits === 0 || Math.abs(a.length - b.length) > edits)
        return false;
    const [restOfA, restOfB] = [a.slice(1), b.slice(1)];
    if (a[0] === b[0])
        return isWithinEdits(restOfA, restOfB, edits);
    return (isWithinEdits(restOfA, b, edits - 1) ||
        isWithinEdits(a, restOfB, edits - 1) ||
        isWithinEdits(restOfA, restOfB, edits - 1) ||
        (a[0] === b[1] && a[1] === b[0] && isWithinEdits(a.slice(2), b.slice(2), edits - 1)));
}


/***/ }),

/***/ 41730:
/***/ ((module, __unused_webpack___webpack_exports__, __nccwpck_require__) => {

__nccwpck_require__.a(module, async (__webpack_handle_async_dependencies__, __webpack_async_result__) => { try {
/* harmony import */ var _action_start_js__WEBPACK_IMPORTED_MODULE_0__ = __nccwpck_require__(40779);

// Most runs are ordinary comments or an idle post step, so everything else is loaded only when it is needed.
const step = await (0,_action_start_js__WEBPACK_IMPORTED_MODULE_0__/* .beginStep */ .Uz)();
if (step.name === 'main' ? !(0,_action_start_js__WEBPACK_IMPORTED_MODULE_0__/* .ignoreIfNotCommand */ .ih)() : step.hasWork) {
    const { runStep } = await Promise.all(/* import() */[__nccwpck_require__.e(890), __nccwpck_require__.e(839)]).then(__nccwpck_require__.bind(__nccwpck_require__, 14607));
    await runStep(step);
    // An install or download that a failure left behind must not keep the step going.
    process.stdout.write('', () => process.exit());
}

__webpack_async_result__();
} catch(e) { __webpack_async_result__(e); } }, 1);

/***/ }),

/***/ 10480:
/***/ ((__unused_webpack_module, __webpack_exports__, __nccwpck_require__) => {

/* harmony export */ __nccwpck_require__.d(__webpack_exports__, {
/* harmony export */   _Z: () => (/* binding */ markerFor),
/* harmony export */   gX: () => (/* binding */ withLineFeeds),
/* harmony export */   hR: () => (/* binding */ revealInvisible),
/* harmony export */   i: () => (/* binding */ removeInvisible)
/* harmony export */ });
// No package imports: the command parser uses this on the start-up fast path.
/** Draws nothing, or changes how its neighbours are drawn. Tabs, line ends and the Arabic number signs do show. */
const INVISIBLE = /(?![\t\n\u0600-\u0605\u06DD]|\r\n)[\p{Default_Ignorable_Code_Point}\p{Noncharacter_Code_Point}\p{Cc}\p{Cf}\p{Co}\p{Cs}\p{Zl}\p{Zp}\u2800\uFFFC]/u;
const JOINING_SCRIPTS = 'Arab Syrc Nkoo Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Mymr'
    .split(' ')
    .map((script) => `\\p{scx=${script}}`)
    .join('');
/** Where such a character is part of what the reader sees. Each allows one, so that none can carry a message. */
const NEEDED = [
    String.raw `(?=\p{Emoji}\p{Emoji_Modifier}?[\u200D\uFE0F\u{E0067}])\p{RGI_Emoji}`,
    String.raw `\p{Extended_Pictographic}[\uFE0E\uFE0F]`,
    String.raw `[[${JOINING_SCRIPTS}]&&[\p{L}\p{M}]][\u200C\u200D]`,
    // A Persian suffix on a Latin word or a number, or on code, which a mention becomes.
    String.raw `(?<=[A-Za-z\p{Nd}\x60])\u200C(?=[\p{sc=Arab}&&\p{L}])`,
].join('|');
let neededOrInvisible;
function replaceInvisible(text, replacement) {
    if (!INVISIBLE.test(text))
        return text;
    // Built on first use: the list of all emoji is slow to compile.
    neededOrInvisible ??= new RegExp(`(${NEEDED})|${INVISIBLE.source}`, 'gv');
    return text.replace(neededOrInvisible, (match, needed) => needed ?? replacement(match));
}
/** The visible stand-in for a character, such as `[U+202E]`. */
function markerFor(character) {
    return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;
}
function revealInvisible(text) {
    return replaceInvisible(text, markerFor);
}
function removeInvisible(text) {
    return replaceInvisible(text, () => '');
}
function withLineFeeds(text) {
    return text.replace(/\r\n?/g, '\n');
}


/***/ }),

/***/ 85663:
/***/ ((__unused_webpack_module, __webpack_exports__, __nccwpck_require__) => {

/* harmony export */ __nccwpck_require__.d(__webpack_exports__, {
/* harmony export */   Q_: () => (/* binding */ longestRun),
/* harmony export */   Tv: () => (/* binding */ closesFence),
/* harmony export */   s2: () => (/* binding */ fenceOpenedBy)
/* harmony export */ });
// No package imports: the command parser uses this on the start-up fast path.
/** The run of backticks or tildes with which this line opens a code fence. */
function fenceOpenedBy(line) {
    return /^ {0,3}(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
}
function closesFence(line, fence) {
    return /^ {0,3}(`+|~+)[ \t]*$/.exec(line)?.[1]?.startsWith(fence) ?? false;
}
/** The length of the longest run of `mark` in the text. A longer fence cannot be closed by it. */
function longestRun(text, mark) {
    let longest = 0;
    for (const [run] of text.matchAll(mark === '`' ? /`+/g : /~+/g))
        longest = Math.max(longest, run.length);
    return longest;
}


/***/ }),

/***/ 42613:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("assert");

/***/ }),

/***/ 20181:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("buffer");

/***/ }),

/***/ 35317:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("child_process");

/***/ }),

/***/ 49140:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("constants");

/***/ }),

/***/ 76982:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("crypto");

/***/ }),

/***/ 24434:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("events");

/***/ }),

/***/ 79896:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("fs");

/***/ }),

/***/ 91943:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("fs/promises");

/***/ }),

/***/ 58611:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("http");

/***/ }),

/***/ 65692:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("https");

/***/ }),

/***/ 69278:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("net");

/***/ }),

/***/ 4573:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:buffer");

/***/ }),

/***/ 31421:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:child_process");

/***/ }),

/***/ 77598:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:crypto");

/***/ }),

/***/ 78474:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:events");

/***/ }),

/***/ 73024:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:fs");

/***/ }),

/***/ 51455:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:fs/promises");

/***/ }),

/***/ 37067:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:http");

/***/ }),

/***/ 44708:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:https");

/***/ }),

/***/ 98995:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:module");

/***/ }),

/***/ 77030:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:net");

/***/ }),

/***/ 48161:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:os");

/***/ }),

/***/ 76760:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:path");

/***/ }),

/***/ 1708:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:process");

/***/ }),

/***/ 41792:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:querystring");

/***/ }),

/***/ 57075:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:stream");

/***/ }),

/***/ 38321:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:stream/consumers");

/***/ }),

/***/ 46466:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:stream/promises");

/***/ }),

/***/ 46193:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:string_decoder");

/***/ }),

/***/ 58500:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:timers/promises");

/***/ }),

/***/ 73136:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:url");

/***/ }),

/***/ 57975:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:util");

/***/ }),

/***/ 38522:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("node:zlib");

/***/ }),

/***/ 70857:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("os");

/***/ }),

/***/ 16928:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("path");

/***/ }),

/***/ 2203:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("stream");

/***/ }),

/***/ 13193:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("string_decoder");

/***/ }),

/***/ 53557:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("timers");

/***/ }),

/***/ 64756:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("tls");

/***/ }),

/***/ 52018:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("tty");

/***/ }),

/***/ 87016:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("url");

/***/ }),

/***/ 39023:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("util");

/***/ }),

/***/ 43106:
/***/ ((module) => {

module.exports = __WEBPACK_EXTERNAL_createRequire(import.meta.url)("zlib");

/***/ })

/******/ });
/************************************************************************/
/******/ // The module cache
/******/ var __webpack_module_cache__ = {};
/******/ 
/******/ // The require function
/******/ function __nccwpck_require__(moduleId) {
/******/ 	// Check if module is in cache
/******/ 	var cachedModule = __webpack_module_cache__[moduleId];
/******/ 	if (cachedModule !== undefined) {
/******/ 		return cachedModule.exports;
/******/ 	}
/******/ 	// Create a new module (and put it into the cache)
/******/ 	var module = __webpack_module_cache__[moduleId] = {
/******/ 		id: moduleId,
/******/ 		loaded: false,
/******/ 		exports: {}
/******/ 	};
/******/ 
/******/ 	// Execute the module function
/******/ 	var threw = true;
/******/ 	try {
/******/ 		__webpack_modules__[moduleId].call(module.exports, module, module.exports, __nccwpck_require__);
/******/ 		threw = false;
/******/ 	} finally {
/******/ 		if(threw) delete __webpack_module_cache__[moduleId];
/******/ 	}
/******/ 
/******/ 	// Flag the module as loaded
/******/ 	module.loaded = true;
/******/ 
/******/ 	// Return the exports of the module
/******/ 	return module.exports;
/******/ }
/******/ 
/******/ // expose the modules object (__webpack_modules__)
/******/ __nccwpck_require__.m = __webpack_modules__;
/******/ 
/************************************************************************/
/******/ /* webpack/runtime/asset-relocator-loader */
/******/ if (typeof __nccwpck_require__ !== 'undefined') __nccwpck_require__.ab = decodeURIComponent(new URL('.', import.meta.url).pathname).slice(import.meta.url.match(/^file:\/\/\/\w:/) ? 1 : 0, -1) + "/";
/******/ 
/******/ /* webpack/runtime/async module */
/******/ (() => {
/******/ 	var webpackQueues = typeof Symbol === "function" ? Symbol("webpack queues") : "__webpack_queues__";
/******/ 	var webpackExports = typeof Symbol === "function" ? Symbol("webpack exports") : "__webpack_exports__";
/******/ 	var webpackError = typeof Symbol === "function" ? Symbol("webpack error") : "__webpack_error__";
/******/ 	var resolveQueue = (queue) => {
/******/ 		if(queue && queue.d < 1) {
/******/ 			queue.d = 1;
/******/ 			queue.forEach((fn) => (fn.r--));
/******/ 			queue.forEach((fn) => (fn.r-- ? fn.r++ : fn()));
/******/ 		}
/******/ 	}
/******/ 	var wrapDeps = (deps) => (deps.map((dep) => {
/******/ 		if(dep !== null && typeof dep === "object") {
/******/ 			if(dep[webpackQueues]) return dep;
/******/ 			if(dep.then) {
/******/ 				var queue = [];
/******/ 				queue.d = 0;
/******/ 				dep.then((r) => {
/******/ 					obj[webpackExports] = r;
/******/ 					resolveQueue(queue);
/******/ 				}, (e) => {
/******/ 					obj[webpackError] = e;
/******/ 					resolveQueue(queue);
/******/ 				});
/******/ 				var obj = {};
/******/ 				obj[webpackQueues] = (fn) => (fn(queue));
/******/ 				return obj;
/******/ 			}
/******/ 		}
/******/ 		var ret = {};
/******/ 		ret[webpackQueues] = x => {};
/******/ 		ret[webpackExports] = dep;
/******/ 		return ret;
/******/ 	}));
/******/ 	__nccwpck_require__.a = (module, body, hasAwait) => {
/******/ 		var queue;
/******/ 		hasAwait && ((queue = []).d = -1);
/******/ 		var depQueues = new Set();
/******/ 		var exports = module.exports;
/******/ 		var currentDeps;
/******/ 		var outerResolve;
/******/ 		var reject;
/******/ 		var promise = new Promise((resolve, rej) => {
/******/ 			reject = rej;
/******/ 			outerResolve = resolve;
/******/ 		});
/******/ 		promise[webpackExports] = exports;
/******/ 		promise[webpackQueues] = (fn) => (queue && fn(queue), depQueues.forEach(fn), promise["catch"](x => {}));
/******/ 		module.exports = promise;
/******/ 		body((deps) => {
/******/ 			currentDeps = wrapDeps(deps);
/******/ 			var fn;
/******/ 			var getResult = () => (currentDeps.map((d) => {
/******/ 				if(d[webpackError]) throw d[webpackError];
/******/ 				return d[webpackExports];
/******/ 			}))
/******/ 			var promise = new Promise((resolve) => {
/******/ 				fn = () => (resolve(getResult));
/******/ 				fn.r = 0;
/******/ 				var fnQueue = (q) => (q !== queue && !depQueues.has(q) && (depQueues.add(q), q && !q.d && (fn.r++, q.push(fn))));
/******/ 				currentDeps.map((dep) => (dep[webpackQueues](fnQueue)));
/******/ 			});
/******/ 			return fn.r ? promise : getResult();
/******/ 		}, (err) => ((err ? reject(promise[webpackError] = err) : outerResolve(exports)), resolveQueue(queue)));
/******/ 		queue && queue.d < 0 && (queue.d = 0);
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/compat get default export */
/******/ (() => {
/******/ 	// getDefaultExport function for compatibility with non-harmony modules
/******/ 	__nccwpck_require__.n = (module) => {
/******/ 		var getter = module && module.__esModule ?
/******/ 			() => (module['default']) :
/******/ 			() => (module);
/******/ 		__nccwpck_require__.d(getter, { a: getter });
/******/ 		return getter;
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/create fake namespace object */
/******/ (() => {
/******/ 	var getProto = Object.getPrototypeOf ? (obj) => (Object.getPrototypeOf(obj)) : (obj) => (obj.__proto__);
/******/ 	var leafPrototypes;
/******/ 	// create a fake namespace object
/******/ 	// mode & 1: value is a module id, require it
/******/ 	// mode & 2: merge all properties of value into the ns
/******/ 	// mode & 4: return value when already ns object
/******/ 	// mode & 16: return value when it's Promise-like
/******/ 	// mode & 8|1: behave like require
/******/ 	__nccwpck_require__.t = function(value, mode) {
/******/ 		if(mode & 1) value = this(value);
/******/ 		if(mode & 8) return value;
/******/ 		if(typeof value === 'object' && value) {
/******/ 			if((mode & 4) && value.__esModule) return value;
/******/ 			if((mode & 16) && typeof value.then === 'function') return value;
/******/ 		}
/******/ 		var ns = Object.create(null);
/******/ 		__nccwpck_require__.r(ns);
/******/ 		var def = {};
/******/ 		leafPrototypes = leafPrototypes || [null, getProto({}), getProto([]), getProto(getProto)];
/******/ 		for(var current = mode & 2 && value; typeof current == 'object' && !~leafPrototypes.indexOf(current); current = getProto(current)) {
/******/ 			Object.getOwnPropertyNames(current).forEach((key) => (def[key] = () => (value[key])));
/******/ 		}
/******/ 		def['default'] = () => (value);
/******/ 		__nccwpck_require__.d(ns, def);
/******/ 		return ns;
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/define property getters */
/******/ (() => {
/******/ 	// define getter functions for harmony exports
/******/ 	__nccwpck_require__.d = (exports, definition) => {
/******/ 		for(var key in definition) {
/******/ 			if(__nccwpck_require__.o(definition, key) && !__nccwpck_require__.o(exports, key)) {
/******/ 				Object.defineProperty(exports, key, { enumerable: true, get: definition[key] });
/******/ 			}
/******/ 		}
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/ensure chunk */
/******/ (() => {
/******/ 	__nccwpck_require__.f = {};
/******/ 	// This file contains only the entry chunk.
/******/ 	// The chunk loading function for additional chunks
/******/ 	__nccwpck_require__.e = (chunkId) => {
/******/ 		return Promise.all(Object.keys(__nccwpck_require__.f).reduce((promises, key) => {
/******/ 			__nccwpck_require__.f[key](chunkId, promises);
/******/ 			return promises;
/******/ 		}, []));
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/get javascript chunk filename */
/******/ (() => {
/******/ 	// This function allow to reference async chunks
/******/ 	__nccwpck_require__.u = (chunkId) => {
/******/ 		// return url for filenames based on template
/******/ 		return "" + chunkId + ".index.js";
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/hasOwnProperty shorthand */
/******/ (() => {
/******/ 	__nccwpck_require__.o = (obj, prop) => (Object.prototype.hasOwnProperty.call(obj, prop))
/******/ })();
/******/ 
/******/ /* webpack/runtime/make namespace object */
/******/ (() => {
/******/ 	// define __esModule on exports
/******/ 	__nccwpck_require__.r = (exports) => {
/******/ 		if(typeof Symbol !== 'undefined' && Symbol.toStringTag) {
/******/ 			Object.defineProperty(exports, Symbol.toStringTag, { value: 'Module' });
/******/ 		}
/******/ 		Object.defineProperty(exports, '__esModule', { value: true });
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/node module decorator */
/******/ (() => {
/******/ 	__nccwpck_require__.nmd = (module) => {
/******/ 		module.paths = [];
/******/ 		if (!module.children) module.children = [];
/******/ 		return module;
/******/ 	};
/******/ })();
/******/ 
/******/ /* webpack/runtime/import chunk loading */
/******/ (() => {
/******/ 	// no baseURI
/******/ 	
/******/ 	// object to store loaded and loading chunks
/******/ 	// undefined = chunk not loaded, null = chunk preloaded/prefetched
/******/ 	// [resolve, Promise] = chunk loading, 0 = chunk loaded
/******/ 	var installedChunks = {
/******/ 		792: 0
/******/ 	};
/******/ 	
/******/ 	var installChunk = (data) => {
/******/ 		var {ids, modules, runtime} = data;
/******/ 		// add "modules" to the modules object,
/******/ 		// then flag all "ids" as loaded and fire callback
/******/ 		var moduleId, chunkId, i = 0;
/******/ 		for(moduleId in modules) {
/******/ 			if(__nccwpck_require__.o(modules, moduleId)) {
/******/ 				__nccwpck_require__.m[moduleId] = modules[moduleId];
/******/ 			}
/******/ 		}
/******/ 		if(runtime) runtime(__nccwpck_require__);
/******/ 		for(;i < ids.length; i++) {
/******/ 			chunkId = ids[i];
/******/ 			if(__nccwpck_require__.o(installedChunks, chunkId) && installedChunks[chunkId]) {
/******/ 				installedChunks[chunkId][0]();
/******/ 			}
/******/ 			installedChunks[ids[i]] = 0;
/******/ 		}
/******/ 	
/******/ 	}
/******/ 	
/******/ 	__nccwpck_require__.f.j = (chunkId, promises) => {
/******/ 			// import() chunk loading for javascript
/******/ 			var installedChunkData = __nccwpck_require__.o(installedChunks, chunkId) ? installedChunks[chunkId] : undefined;
/******/ 			if(installedChunkData !== 0) { // 0 means "already installed".
/******/ 	
/******/ 				// a Promise means "currently loading".
/******/ 				if(installedChunkData) {
/******/ 					promises.push(installedChunkData[1]);
/******/ 				} else {
/******/ 					if(true) { // all chunks have JS
/******/ 						// setup Promise in chunk cache
/******/ 						var promise = import("./" + __nccwpck_require__.u(chunkId)).then(installChunk, (e) => {
/******/ 							if(installedChunks[chunkId] !== 0) installedChunks[chunkId] = undefined;
/******/ 							throw e;
/******/ 						});
/******/ 						var promise = Promise.race([promise, new Promise((resolve) => (installedChunkData = installedChunks[chunkId] = [resolve]))])
/******/ 						promises.push(installedChunkData[1] = promise);
/******/ 					}
/******/ 				}
/******/ 			}
/******/ 	};
/******/ 	
/******/ 	// no prefetching
/******/ 	
/******/ 	// no preloaded
/******/ 	
/******/ 	// no external install chunk
/******/ 	
/******/ 	// no on chunks loaded
/******/ })();
/******/ 
/************************************************************************/
/******/ 
/******/ // startup
/******/ // Load entry module and return exports
/******/ // This entry module used 'module' so it can't be inlined
/******/ var __webpack_exports__ = __nccwpck_require__(41730);
/******/ __webpack_exports__ = await __webpack_exports__;
/******/ 
