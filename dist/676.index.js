export const id = 676;
export const ids = [676];
export const modules = {

/***/ 8772:
/***/ ((module, __unused_webpack_exports, __webpack_require__) => {

// Copyright 2017 Lovell Fuller and others.
// SPDX-License-Identifier: Apache-2.0



const childProcess = __webpack_require__(35317);
const { isLinux, getReport } = __webpack_require__(23235);
const { LDD_PATH, SELF_PATH, readFile, readFileSync } = __webpack_require__(23991);
const { interpreterPath } = __webpack_require__(10167);

let cachedFamilyInterpreter;
let cachedFamilyFilesystem;
let cachedVersionFilesystem;

const command = 'getconf GNU_LIBC_VERSION 2>&1 || true; ldd --version 2>&1 || true';
let commandOut = '';

const safeCommand = () => {
  if (!commandOut) {
    return new Promise((resolve) => {
      childProcess.exec(command, (err, out) => {
        commandOut = err ? ' ' : out;
        resolve(commandOut);
      });
    });
  }
  return commandOut;
};

const safeCommandSync = () => {
  if (!commandOut) {
    try {
      commandOut = childProcess.execSync(command, { encoding: 'utf8' });
    } catch (_err) {
      commandOut = ' ';
    }
  }
  return commandOut;
};

/**
 * A String constant containing the value `glibc`.
 * @type {string}
 * @public
 */
const GLIBC = 'glibc';

/**
 * A Regexp constant to get the GLIBC Version.
 * @type {string}
 */
const RE_GLIBC_VERSION = /LIBC[a-z0-9 \-).]*?(\d+\.\d+)/i;

/**
 * A String constant containing the value `musl`.
 * @type {string}
 * @public
 */
const MUSL = 'musl';

const isFileMusl = (f) => f.includes('libc.musl-') || f.includes('ld-musl-');

const familyFromReport = () => {
  const report = getReport();
  if (report.header && report.header.glibcVersionRuntime) {
    return GLIBC;
  }
  if (Array.isArray(report.sharedObjects)) {
    if (report.sharedObjects.some(isFileMusl)) {
      return MUSL;
    }
  }
  return null;
};

const familyFromCommand = (out) => {
  const [getconf, ldd1] = out.split(/[\r\n]+/);
  if (getconf && getconf.includes(GLIBC)) {
    return GLIBC;
  }
  if (ldd1 && ldd1.includes(MUSL)) {
    return MUSL;
  }
  return null;
};

const familyFromInterpreterPath = (path) => {
  if (path) {
    if (path.includes('/ld-musl-')) {
      return MUSL;
    } else if (path.includes('/ld-linux-')) {
      return GLIBC;
    }
  }
  return null;
};

const getFamilyFromLddContent = (content) => {
  content = content.toString();
  if (content.includes('musl')) {
    return MUSL;
  }
  if (content.includes('GNU C Library')) {
    return GLIBC;
  }
  return null;
};

const familyFromFilesystem = async () => {
  if (cachedFamilyFilesystem !== undefined) {
    return cachedFamilyFilesystem;
  }
  cachedFamilyFilesystem = null;
  try {
    const lddContent = await readFile(LDD_PATH);
    cachedFamilyFilesystem = getFamilyFromLddContent(lddContent);
  } catch (e) {}
  return cachedFamilyFilesystem;
};

const familyFromFilesystemSync = () => {
  if (cachedFamilyFilesystem !== undefined) {
    return cachedFamilyFilesystem;
  }
  cachedFamilyFilesystem = null;
  try {
    const lddContent = readFileSync(LDD_PATH);
    cachedFamilyFilesystem = getFamilyFromLddContent(lddContent);
  } catch (e) {}
  return cachedFamilyFilesystem;
};

const familyFromInterpreter = async () => {
  if (cachedFamilyInterpreter !== undefined) {
    return cachedFamilyInterpreter;
  }
  cachedFamilyInterpreter = null;
  try {
    const selfContent = await readFile(SELF_PATH);
    const path = interpreterPath(selfContent);
    cachedFamilyInterpreter = familyFromInterpreterPath(path);
  } catch (e) {}
  return cachedFamilyInterpreter;
};

const familyFromInterpreterSync = () => {
  if (cachedFamilyInterpreter !== undefined) {
    return cachedFamilyInterpreter;
  }
  cachedFamilyInterpreter = null;
  try {
    const selfContent = readFileSync(SELF_PATH);
    const path = interpreterPath(selfContent);
    cachedFamilyInterpreter = familyFromInterpreterPath(path);
  } catch (e) {}
  return cachedFamilyInterpreter;
};

/**
 * Resolves with the libc family when it can be determined, `null` otherwise.
 * @returns {Promise<?string>}
 */
const family = async () => {
  let family = null;
  if (isLinux()) {
    family = await familyFromInterpreter();
    if (!family) {
      family = await familyFromFilesystem();
      if (!family) {
        family = familyFromReport();
      }
      if (!family) {
        const out = await safeCommand();
        family = familyFromCommand(out);
      }
    }
  }
  return family;
};

/**
 * Returns the libc family when it can be determined, `null` otherwise.
 * @returns {?string}
 */
const familySync = () => {
  let family = null;
  if (isLinux()) {
    family = familyFromInterpreterSync();
    if (!family) {
      family = familyFromFilesystemSync();
      if (!family) {
        family = familyFromReport();
      }
      if (!family) {
        const out = safeCommandSync();
        family = familyFromCommand(out);
      }
    }
  }
  return family;
};

/**
 * Resolves `true` only when the platform is Linux and the libc family is not `glibc`.
 * @returns {Promise<boolean>}
 */
const isNonGlibcLinux = async () => isLinux() && await family() !== GLIBC;

/**
 * Returns `true` only when the platform is Linux and the libc family is not `glibc`.
 * @returns {boolean}
 */
const isNonGlibcLinuxSync = () => isLinux() && familySync() !== GLIBC;

const versionFromFilesystem = async () => {
  if (cachedVersionFilesystem !== undefined) {
    return cachedVersionFilesystem;
  }
  cachedVersionFilesystem = null;
  try {
    const lddContent = await readFile(LDD_PATH);
    const versionMatch = lddContent.match(RE_GLIBC_VERSION);
    if (versionMatch) {
      cachedVersionFilesystem = versionMatch[1];
    }
  } catch (e) {}
  return cachedVersionFilesystem;
};

const versionFromFilesystemSync = () => {
  if (cachedVersionFilesystem !== undefined) {
    return cachedVersionFilesystem;
  }
  cachedVersionFilesystem = null;
  try {
    const lddContent = readFileSync(LDD_PATH);
    const versionMatch = lddContent.match(RE_GLIBC_VERSION);
    if (versionMatch) {
      cachedVersionFilesystem = versionMatch[1];
    }
  } catch (e) {}
  return cachedVersionFilesystem;
};

const versionFromReport = () => {
  const report = getReport();
  if (report.header && report.header.glibcVersionRuntime) {
    return report.header.glibcVersionRuntime;
  }
  return null;
};

const versionSuffix = (s) => s.trim().split(/\s+/)[1];

const versionFromCommand = (out) => {
  const [getconf, ldd1, ldd2] = out.split(/[\r\n]+/);
  if (getconf && getconf.includes(GLIBC)) {
    return versionSuffix(getconf);
  }
  if (ldd1 && ldd2 && ldd1.includes(MUSL)) {
    return versionSuffix(ldd2);
  }
  return null;
};

/**
 * Resolves with the libc version when it can be determined, `null` otherwise.
 * @returns {Promise<?string>}
 */
const version = async () => {
  let version = null;
  if (isLinux()) {
    version = await versionFromFilesystem();
    if (!version) {
      version = versionFromReport();
    }
    if (!version) {
      const out = await safeCommand();
      version = versionFromCommand(out);
    }
  }
  return version;
};

/**
 * Returns the libc version when it can be determined, `null` otherwise.
 * @returns {?string}
 */
const versionSync = () => {
  let version = null;
  if (isLinux()) {
    version = versionFromFilesystemSync();
    if (!version) {
      version = versionFromReport();
    }
    if (!version) {
      const out = safeCommandSync();
      version = versionFromCommand(out);
    }
  }
  return version;
};

module.exports = {
  GLIBC,
  MUSL,
  family,
  familySync,
  isNonGlibcLinux,
  isNonGlibcLinuxSync,
  version,
  versionSync
};


/***/ }),

/***/ 10167:
/***/ ((module) => {

// Copyright 2017 Lovell Fuller and others.
// SPDX-License-Identifier: Apache-2.0



const interpreterPath = (elf) => {
  if (elf.length < 64) {
    return null;
  }
  if (elf.readUInt32BE(0) !== 0x7F454C46) {
    // Unexpected magic bytes
    return null;
  }
  if (elf.readUInt8(4) !== 2) {
    // Not a 64-bit ELF
    return null;
  }
  if (elf.readUInt8(5) !== 1) {
    // Not little-endian
    return null;
  }
  const offset = elf.readUInt32LE(32);
  const size = elf.readUInt16LE(54);
  const count = elf.readUInt16LE(56);
  for (let i = 0; i < count; i++) {
    const headerOffset = offset + (i * size);
    const type = elf.readUInt32LE(headerOffset);
    if (type === 3) {
      const fileOffset = elf.readUInt32LE(headerOffset + 8);
      const fileSize = elf.readUInt32LE(headerOffset + 32);
      return elf.subarray(fileOffset, fileOffset + fileSize).toString().replace(/\0.*$/g, '');
    }
  }
  return null;
};

module.exports = {
  interpreterPath
};


/***/ }),

/***/ 23991:
/***/ ((module, __unused_webpack_exports, __webpack_require__) => {

// Copyright 2017 Lovell Fuller and others.
// SPDX-License-Identifier: Apache-2.0



const fs = __webpack_require__(79896);

const LDD_PATH = '/usr/bin/ldd';
const SELF_PATH = '/proc/self/exe';
const MAX_LENGTH = 2048;

/**
 * Read the content of a file synchronous
 *
 * @param {string} path
 * @returns {Buffer}
 */
const readFileSync = (path) => {
  const fd = fs.openSync(path, 'r');
  const buffer = Buffer.alloc(MAX_LENGTH);
  const bytesRead = fs.readSync(fd, buffer, 0, MAX_LENGTH, 0);
  fs.close(fd, () => {});
  return buffer.subarray(0, bytesRead);
};

/**
 * Read the content of a file
 *
 * @param {string} path
 * @returns {Promise<Buffer>}
 */
const readFile = (path) => new Promise((resolve, reject) => {
  fs.open(path, 'r', (err, fd) => {
    if (err) {
      reject(err);
    } else {
      const buffer = Buffer.alloc(MAX_LENGTH);
      fs.read(fd, buffer, 0, MAX_LENGTH, 0, (_, bytesRead) => {
        resolve(buffer.subarray(0, bytesRead));
        fs.close(fd, () => {});
      });
    }
  });
});

module.exports = {
  LDD_PATH,
  SELF_PATH,
  readFileSync,
  readFile
};


/***/ }),

/***/ 23235:
/***/ ((module) => {

// Copyright 2017 Lovell Fuller and others.
// SPDX-License-Identifier: Apache-2.0



const isLinux = () => process.platform === 'linux';

let report = null;
const getReport = () => {
  if (!report) {
    /* istanbul ignore next */
    if (isLinux() && process.report) {
      const orig = process.report.excludeNetwork;
      process.report.excludeNetwork = true;
      report = process.report.getReport();
      process.report.excludeNetwork = orig;
    } else {
      report = {};
    }
  }
  return report;
};

module.exports = { isLinux, getReport };


/***/ }),

/***/ 30676:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  install: () => (/* binding */ install)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(73024);
var external_node_fs_default = /*#__PURE__*/__webpack_require__.n(external_node_fs_);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(76760);
var external_node_path_default = /*#__PURE__*/__webpack_require__.n(external_node_path_);
// EXTERNAL MODULE: ./node_modules/detect-libc/lib/detect-libc.js
var detect_libc = __webpack_require__(8772);
// EXTERNAL MODULE: ./src/core/failure.ts
var failure = __webpack_require__(83333);
// EXTERNAL MODULE: ./src/system/environment.ts
var environment = __webpack_require__(69364);
// EXTERNAL MODULE: external "node:http"
var external_node_http_ = __webpack_require__(37067);
var external_node_http_default = /*#__PURE__*/__webpack_require__.n(external_node_http_);
// EXTERNAL MODULE: external "node:https"
var external_node_https_ = __webpack_require__(44708);
var external_node_https_default = /*#__PURE__*/__webpack_require__.n(external_node_https_);
// EXTERNAL MODULE: ./node_modules/zod/v4/mini/schemas.js
var schemas = __webpack_require__(94343);
// EXTERNAL MODULE: ./src/system/lines.ts
var lines = __webpack_require__(11166);
// EXTERNAL MODULE: ./src/claude/install/staging.ts
var install_staging = __webpack_require__(15871);
// EXTERNAL MODULE: external "node:crypto"
var external_node_crypto_ = __webpack_require__(77598);
// EXTERNAL MODULE: external "node:stream/promises"
var promises_ = __webpack_require__(46466);
// EXTERNAL MODULE: external "node:zlib"
var external_node_zlib_ = __webpack_require__(38522);
// EXTERNAL MODULE: ./node_modules/tar-stream/index.js
var tar_stream = __webpack_require__(56118);
;// CONCATENATED MODULE: ./src/claude/install/tarball.ts





const PROGRAM = 'package/claude';
/** Any other file may be one that the program needs beside it. */
const NOT_NEEDED = /^package\/(package\.json|[\w-]+\.md)$/;
/** Several times the program's size. The file is written before the hash is known. */
const MAX_BYTES = 2 ** 31;
/** Each chunk is a trip to another thread, and Node's default is a few kilobytes. */
const CHUNK_BYTES = 2 ** 20;
class WrongHash extends Error {
    expected;
    constructor(expected, actual) {
        super(`The tarball has the wrong hash: ${actual}, not ${expected}.`);
        this.expected = expected;
    }
}
/**
 * Writes the program in a platform package's tarball to `file`, in one pass, and not as an executable. Throws, and
 * leaves no file, unless the whole tarball has the SHA-512 `integrity`.
 */
async function unpackProgram(tarball, integrity, file, signal) {
    const hash = (0,external_node_crypto_.createHash)('sha512');
    async function* hashed() {
        for await (const chunk of tarball) {
            hash.update(chunk);
            yield chunk;
        }
        const actual = `sha512-${hash.digest('base64')}`;
        if (actual !== integrity)
            throw new WrongHash(integrity, actual);
    }
    const entries = (0,tar_stream.extract)();
    // Its streams are those of `streamx`, which work with Node's but have types of their own.
    const untar = entries;
    const results = await Promise.allSettled([
        writeProgram(entries, file),
        (0,promises_.pipeline)(hashed, (0,external_node_zlib_.createGunzip)({ chunkSize: CHUNK_BYTES }), untar, { signal }),
    ]);
    const failed = results.find((result) => result.status === 'rejected');
    if (!failed)
        return;
    external_node_fs_default().rmSync(file, { force: true });
    throw failed.reason;
}
/** No name in the tarball is used as a path. */
async function writeProgram(entries, file) {
    for await (const entry of entries) {
        const { name, type, size } = entry.header;
        if (type === 'directory' || NOT_NEEDED.test(name))
            entry.resume();
        else if (name === PROGRAM && type === 'file' && size <= MAX_BYTES) {
            await (0,promises_.pipeline)(entry, external_node_fs_default().createWriteStream(file, { flags: 'wx', mode: 0o600, highWaterMark: 4 * CHUNK_BYTES }));
        }
        else
            throw new Error('The tarball holds more than the program.');
    }
    if (!external_node_fs_default().existsSync(file))
        throw new Error('The tarball does not hold the program.');
}

;// CONCATENATED MODULE: ./src/claude/install/download.ts






const SILENCE_MS = 30_000;
const MAX_LISTING_BYTES = 2 ** 25;
const listingSchema = schemas/* object */.Ikc({ versions: schemas/* record */.g1P(schemas/* string */.YjP(), schemas/* unknown */.L5J()) });
const releaseSchema = schemas/* object */.Ikc({ dist: schemas/* object */.Ikc({ tarball: schemas/* string */.YjP(), integrity: schemas/* optional */.lqM(schemas/* string */.YjP()) }) });
/** Writes a platform package's program to `file`. Retries and redirects are left to npm. */
async function download(registry, release, file, cancel) {
    const stop = new AbortController();
    const signal = AbortSignal.any([cancel, stop.signal]);
    const deadline = setTimeout(() => stop.abort(), install_staging/* TIMEOUT_MS */.rl);
    try {
        const address = new URL(release.name.replace('/', '%2f'), registry);
        const listing = await readJson(get(address, 'application/vnd.npm.install-v1+json, */*; q=0.8', signal));
        const dist = releaseSchema.safeParse(listingSchema.safeParse(listing).data?.versions[release.version]).data?.dist;
        if (!dist)
            throw new Error(`The registry does not list ${release.name}@${release.version}.`);
        const integrity = release.integrity ?? dist.integrity;
        if (!integrity?.startsWith('sha512-'))
            throw new Error('The registry gives no SHA-512 hash.');
        // npm may rewrite such an address, or have credentials for it.
        if (!dist.tarball.startsWith(`${registry.origin}/`))
            throw new Error('The tarball is on another host.');
        await unpackProgram(get(new URL(dist.tarball), '*/*', signal), integrity, file, signal);
    }
    finally {
        clearTimeout(deadline);
        stop.abort(); // Closes a response that was not read to its end.
    }
}
/** The body, in large chunks. With `fetch` or with the socket's small chunks, an install takes a third more work. */
async function* get(url, accept, signal) {
    const response = await new Promise((resolve, reject) => {
        const options = { headers: { accept }, signal, timeout: SILENCE_MS, agent: false };
        const request = (url.protocol === 'https:' ? (external_node_https_default()) : (external_node_http_default())).get(url, options, resolve).on('error', reject);
        request.on('timeout', () => request.destroy(new Error('The registry stopped answering.')));
    });
    if (response.statusCode !== 200)
        throw new Error(`The registry answered with status ${String(response.statusCode)}.`);
    const chunks = [];
    let bytes = 0;
    for await (const chunk of response) {
        chunks.push(chunk);
        bytes += chunk.length;
        if (bytes < CHUNK_BYTES)
            continue;
        bytes = 0;
        yield Buffer.concat(chunks.splice(0));
    }
    yield Buffer.concat(chunks);
}
async function readJson(body) {
    let bytes = Buffer.alloc(0);
    for await (const chunk of body) {
        bytes = Buffer.concat([bytes, chunk]);
        if (bytes.length > MAX_LISTING_BYTES)
            throw new Error("The registry's list of versions is too long.");
    }
    return (0,lines/* parseJson */.qF)(bytes.toString());
}

;// CONCATENATED MODULE: ./src/claude/install/locked.ts
// Written by `npm run bundle` from package-lock.json. Do not edit.
const LOCKED_VERSION = '2.1.357';
/** The hash of each platform's tarball. */
const LOCKED_HASHES = {
    'darwin-arm64': 'sha512-oiO8S5BKdb2Tg21ZLjBt03IaaZHLi0yjDXkEIbEjJ5nr2T5ZTy9YEQkiZFvYFvwMkZLmSs44T/YYfPveiep5Aw==',
    'darwin-x64': 'sha512-zRi1glWGlbMZnWpWQNP0TnSsX5UeVCPhHR6hgnUBpNYcPwCK4k9luNijjPjptmnjxHspi5Oe2qKb+byp803CSA==',
    'linux-arm64': 'sha512-nlk6ddY0na3Gk3u70eyLv/kJPeAUZ+eJqGSY377alL2zvZ+3yJbCriHhmQGgBD9QsiAgLjrAqYufE8Di++14pg==',
    'linux-arm64-musl': 'sha512-kFNalfFJDJbd71ACdGErKimAiMFTYO9hWmIT9+75GsPX7EheR26z77aFHq37r+2OOh90KV8+25nEcmU/+J/Ohw==',
    'linux-x64': 'sha512-J15D4dJr5UXTR8/wfz6nZYPaxizPnRlVGAeWnGrAhjxUjOzpt8tLeK41AXpTbH5XkxzvdhqcpxskewfLPh9kwg==',
    'linux-x64-musl': 'sha512-Usmx4SJexu9aoA+tccecTJuzkQpfchHfAk+jFY25t6udNjRJ8c/KdUGoysnrvlzD3LthCdrfo20Rr2OxZRy7rw==',
    'win32-arm64': 'sha512-SnXP/dhFE+eYHAPtcJDmce8eTb301xMsZ4SksjHPm55WlO7BsYxYnD9+RUEOJvAnfI10zzU10FlDcdqQ48/tvA==',
    'win32-x64': 'sha512-/Jf+46Z2miDNGQZzYuGNApikSv7ZmhOxAzMw2z102vpl7Sy7EyIG0AbV2ClhqY6zKRvdR5IbABqTHfih5ifYAg==',
};

// EXTERNAL MODULE: ./src/claude/install/npm.ts
var npm = __webpack_require__(83699);
;// CONCATENATED MODULE: ./src/claude/install/plain-registry.ts


/** The settings of npm that have no bearing on whether, from where or how a package is downloaded. */
const HARMLESS = new Set([
    ...['userconfig', 'globalconfig', 'prefix', 'global-prefix', 'local-prefix', 'cache', 'global', 'workspaces'],
    ...['audit', 'fund', 'update-notifier', 'loglevel', 'progress', 'color', 'unicode', 'long', 'yes'],
    ...['ignore-scripts', 'omit', 'include', 'legacy-peer-deps', 'engine-strict', 'node-gyp', 'nodedir', 'python'],
    ...['save', 'save-exact', 'save-prefix', 'package-lock', 'omit-lockfile-registry-resolved'],
    ...['init-module', 'init-author-name', 'init-author-email', 'init-author-url', 'init-license'],
    ...['npm-version', 'user-agent', 'noproxy', 'always-auth'],
    // After a failure it is npm that tries again.
    ...['fetch-retries', 'fetch-retry-factor', 'fetch-retry-mintimeout', 'fetch-retry-maxtimeout'],
]);
/** These do not matter if the registry is reached without TLS. */
const TLS_SETTINGS = new Set(['ca', 'cafile', 'strict-ssl']);
const TLS_VARIABLE = /^(NODE_EXTRA_CA_CERTS|NODE_TLS_REJECT_UNAUTHORIZED|NODE_USE_SYSTEM_CA|SSL_CERT_(FILE|DIR))$/;
const PROXY_VARIABLE = /^(https?_|all_)?proxy$/i;
/** No user name, password or query, and nothing that npm has replaced with asterisks. */
const PLAIN_ADDRESS = /^https?:\/\/[\w.:[\]-]+(\/[\w.~%/-]*)?$/;
/** Reads `npm config list --long`, in which a setting that another overrides is a comment. */
function parseSettings(listing) {
    const settings = [];
    let isDefault = false;
    for (const line of listing.split('\n').map((each) => each.trim())) {
        if (/^; "\w+" config from /.test(line))
            isDefault = line.startsWith('; "default"');
        if (line === '' || line.startsWith(';'))
            continue;
        const [key = '', ...value] = line.split(' = ');
        settings.push({ key, value: value.join(' = '), isDefault });
    }
    return settings;
}
/**
 * The registry that npm would take Claude Code from, if an anonymous request to it does all that npm would do.
 * Otherwise throws the reason, which names no setting's value. A setting that is not known here counts as a reason.
 */
function plainRegistry(listing, env) {
    const settings = parseSettings(listing);
    const chosen = ['@anthropic-ai:registry', 'registry'].flatMap((key) => settings.filter((each) => each.key === key));
    const address = schemas/* string */.YjP().safeParse((0,lines/* parseJson */.qF)(chosen[0]?.value ?? '')).data ?? '';
    if (!PLAIN_ADDRESS.test(address))
        throw new Error("npm's registry is not a plain address.");
    const registry = new URL(address.replace(/\/*$/, '/'));
    const usesTls = registry.protocol === 'https:';
    for (const { key } of settings.filter(({ isDefault }) => !isDefault)) {
        if (key.startsWith('//')) {
            const host = /^\/\/([^/:]*)/.exec(key)?.[1]?.toLowerCase();
            if (host === registry.hostname || host?.startsWith('['))
                throw new Error('npm has credentials for the registry.');
        }
        else if (!HARMLESS.has(key) && !/^(@.+:)?registry$/.test(key) && (usesTls || !TLS_SETTINGS.has(key))) {
            // A malformed line of an .npmrc becomes a key, and may hold a secret.
            throw new Error(`npm has ${/^[a-z_-]{1,30}$/.test(key) ? `the setting ${key}` : 'an unusual setting'}.`);
        }
    }
    const variable = Object.keys(env).find((name) => env[name] && (PROXY_VARIABLE.test(name) || (usesTls && TLS_VARIABLE.test(name))));
    if (variable)
        throw new Error(`${variable} is set.`);
    return registry;
}

;// CONCATENATED MODULE: ./src/claude/install/install.ts











/** Leaves a working `claude` in the folder `target`: by a direct download, or after any failure through npm. */
async function install(version, target, { env, signal, log }) {
    const release = releaseFor(version);
    const attempt = (fill) => (0,install_staging/* inStaging */.re)(external_node_path_default().dirname(target), async (folder) => {
        (0,install_staging/* removeAbandoned */.jU)(external_node_path_default().dirname(target));
        await fill({ folder, env, signal });
        (0,install_staging/* moveIntoPlace */.hU)(folder, target);
    });
    try {
        await attempt((staging) => directly(release, staging));
    }
    catch (error) {
        signal.throwIfAborted();
        log.info(`Leaving the download to npm: ${(0,failure/* messageOf */.bD)(error).replace(/\s+/g, ' ').slice(0, 300)}`);
        // A hash that one download has missed binds the next.
        const integrity = error instanceof WrongHash ? error.expected : release.integrity;
        await attempt((staging) => throughNpm({ ...release, integrity }, staging));
    }
}
function releaseFor(version) {
    // The C library that runs this Node is one that the machine has.
    const platform = `${process.platform}-${process.arch}${(0,detect_libc.familySync)() === detect_libc.MUSL ? '-musl' : ''}`;
    const name = `${npm/* PACKAGE */.Hy}-${platform}`;
    if (version !== LOCKED_VERSION)
        return { name, version };
    const integrity = LOCKED_HASHES[platform];
    if (!integrity)
        throw new Error(`This version does not run on ${platform}.`);
    return { name, version, integrity };
}
async function directly(release, staging) {
    const registry = plainRegistry(await (0,npm/* listSettings */.cl)(staging), staging.env);
    await download(registry, release, external_node_path_default().join(staging.folder, 'claude'), staging.signal);
    await firstThatRuns(['claude'], staging);
}
async function throughNpm({ name, version, integrity }, staging) {
    const program = external_node_path_default().join(staging.folder, 'claude');
    if (!integrity) {
        external_node_fs_default().symlinkSync(await firstThatRuns(await (0,npm/* installPackage */.Ed)(version, staging), staging), program);
        return;
    }
    // `npm install` would accept whatever hash the registry gives, so here npm only fetches.
    const tarball = await (0,npm/* fetchTarball */.fc)(`${name}@${version}`, integrity, staging);
    await unpackProgram(external_node_fs_default().createReadStream(tarball, { highWaterMark: CHUNK_BYTES }), integrity, program, staging.signal);
    if ((0,environment/* isInside */.FK)(tarball, staging.folder))
        external_node_fs_default().rmSync(tarball);
    await firstThatRuns(['claude'], staging);
}
/** Makes each executable in turn and tries it, so their hashes must have been checked. */
async function firstThatRuns(candidates, staging) {
    const problems = [];
    for (const candidate of candidates) {
        try {
            external_node_fs_default().chmodSync(external_node_path_default().join(staging.folder, candidate), 0o755);
            await (0,install_staging/* run */.eF)(external_node_path_default().join(staging.folder, candidate), ['--version'], staging);
            return candidate;
        }
        catch (error) {
            problems.push((0,failure/* messageOf */.bD)(error));
        }
    }
    throw new Error(`The installed program does not run.\n${problems.join('\n')}`);
}


/***/ })

};
