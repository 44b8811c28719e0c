import fs from 'node:fs';
import path from 'node:path';
import { isExecutable } from '../system/environment.js';

// Where a program really is, and what it needs around it.

const TOOL_FOLDER = /^(\.?s?bin|shims)$/;
const MOST_LINKS = 40;
const LONGEST_WRAPPER = 65_536;
const WHOLE_PATH = /(?<=")\/[^"\n]+(?=")|(?<=')\/[^'\n]+(?=')|(?<=[\s=!])\/[^\s"';)]+/g;

export interface Link {
  kind: 'link';
  path: string;
  target: string;
}

interface Resolved {
  real: string;
  links: Link[];
}

/** Nothing if the path is missing, or leads through `barred`, whose links the pull request chooses. */
export function resolve(given: string | undefined, barred?: string): Resolved | undefined {
  if (given === undefined || !path.isAbsolute(given)) return undefined;
  const links: Link[] = [];
  const names = given.split('/');
  let real = '/';
  try {
    for (let name = names.shift(); name !== undefined; name = names.shift()) {
      const next = path.join(real, name);
      if (next === barred || links.length > MOST_LINKS) return undefined;
      const target = fs.lstatSync(next).isSymbolicLink() ? fs.readlinkSync(next) : undefined;
      if (target === undefined) {
        real = next;
      } else {
        links.push({ kind: 'link', path: next, target });
        names.unshift(...target.split('/'));
        if (path.isAbsolute(target)) real = '/';
      }
    }
    return { real, links };
  } catch {
    return undefined;
  }
}

export function entriesIn(folder: string, kind: 'isFile' | 'isSymbolicLink'): string[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => entry[kind]()).map(({ name }) => path.join(folder, name));
  } catch {
    return [];
  }
}

/** The programs that a script names by their whole path, such as its interpreter and the one that it wraps. */
export function programsIn(script: string): string[] {
  try {
    const text = fs.statSync(script).size > LONGEST_WRAPPER ? '' : fs.readFileSync(script, 'utf8');
    const paths = text.startsWith('#!') ? (text.match(WHOLE_PATH) ?? []) : [];
    return paths.filter(isExecutable);
  } catch {
    return []; // Whoever starts it reports that.
  }
}

/** A program needs the files around it. The widest that they are likely to be comes first. */
export function surroundings(folder: string): string[] {
  const packages = /^.*?\/node_modules(?=\/|$)/.exec(folder)?.[0];
  const prefix = TOOL_FOLDER.test(path.basename(folder)) ? path.dirname(folder) : undefined;
  return [packages, prefix, folder].filter((each) => each !== undefined);
}
