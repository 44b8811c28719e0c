// Makes the guide's pictures from runs of the bundle, and draws every kind of comment into .build/screenshots/.
// Needs Chromium or Chrome: on PATH, or named by CHROMIUM_PATH.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Marked } from 'marked';
import markedAlert from 'marked-alert';
import { type Browser, chromium, type Page } from 'playwright-core';
import { GALLERY } from '../test/support/gallery.js';
import { playStory } from './guide-story.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FOLDER = path.join(ROOT, '.build', 'screenshots');
const PICTURES = path.join(ROOT, 'docs', 'pictures');
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome'];

/** A picture has several screens side by side, so that it is not too tall to look at. */
interface Screens {
  width: number;
  columns: number;
}

const DEVICES = { desktop: { width: 840, columns: 2 }, phone: { width: 375, columns: 5 } };

const GITHUB_CSS = fs.readFileSync(
  new URL(import.meta.resolve('github-markdown-css/github-markdown-light.css')),
  'utf8',
);

/** The box around a comment, and what GitHub's own mark-up would get from the stylesheet. */
const FRAME_CSS = `
  body { margin: 16px; column-gap: 32px; font: 14px 'Noto Sans', sans-serif; }
  section { margin-bottom: 16px; border: 1px solid #d1d9e0; border-radius: 6px; overflow: hidden; break-inside: avoid; }
  header { padding: 8px 16px; color: #59636e; background: #f6f8fa; border-bottom: 1px solid #d1d9e0; }
  .markdown-body { padding: 16px; font-size: 14px; }
  .markdown-body li:has(> input) { list-style: none; }
  .markdown-body li > input { margin: 0 .2em .25em -1.4em; vertical-align: middle; }
  .markdown-body .octicon { margin-right: 8px; }`;

// In a comment, unlike in a file, a line break is kept.
const markdown = new Marked({ gfm: true, breaks: true }).use(markedAlert());

function findBrowser(): string {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const candidates = PATH.split(path.delimiter).flatMap((folder) => BROWSERS.map((name) => path.join(folder, name)));
  const found = CHROMIUM_PATH ?? candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error('There is no Chromium on PATH. Install it, or set CHROMIUM_PATH.');
  return found;
}

async function show(browser: Browser, comments: Record<string, string>, { width, columns }: Screens): Promise<Page> {
  const sections = Object.entries(comments).map(
    ([title, text]) =>
      `<section><header>${title}</header><div class="markdown-body">${markdown.parse(text, { async: false })}</div></section>`,
  );
  const page = await browser.newPage({ viewport: { width: width * columns, height: 100 } });
  const css = `${GITHUB_CSS}${FRAME_CSS} body { columns: ${columns}; }`;
  await page.setContent(`<!doctype html><style>${css}</style>${sections.join('')}`);
  return page;
}

/** The titles of the comments in which a table scrolls sideways. */
function tooWide(page: Page): Promise<string[]> {
  return page.evaluate(`[...document.querySelectorAll('table')]
    .filter((table) => table.scrollWidth > table.clientWidth)
    .map((table) => table.closest('section').firstChild.textContent)`);
}

async function drawGallery(browser: Browser): Promise<void> {
  fs.mkdirSync(FOLDER, { recursive: true });
  for (const [group, comments] of Object.entries(GALLERY)) {
    for (const [device, screens] of Object.entries(DEVICES)) {
      const page = await show(browser, comments, screens);
      await page.screenshot({ path: path.join(FOLDER, `${group}-${device}.png`), fullPage: true });
      if (await page.locator('details').count()) {
        await page.evaluate(`document.querySelectorAll('details').forEach((fold) => (fold.open = true))`);
        await page.screenshot({ path: path.join(FOLDER, `${group}-${device}-unfolded.png`), fullPage: true });
      }
      for (const title of await tooWide(page)) {
        console.error(`A table scrolls sideways at ${device} width in ${group}: ${title}`);
        process.exitCode = 1;
      }
      await page.close();
    }
  }
}

async function drawPicture(browser: Browser, name: string, comments: Record<string, string>): Promise<void> {
  const page = await show(browser, comments, { ...DEVICES.desktop, columns: 1 });
  await page.locator('body').screenshot({ path: path.join(PICTURES, `${name}.png`) });
  await page.close();
}

async function drawGuide(browser: Browser): Promise<void> {
  const story = await playStory(ROOT);
  fs.mkdirSync(PICTURES, { recursive: true });
  for (const [name, { command, reply }] of Object.entries(story)) {
    await drawPicture(browser, name, { '<b>writer</b> commented': command, '<b>github-actions</b> commented': reply });
  }
  // A job summary begins with the run's comment, which the picture before shows.
  const { summary } = story.result;
  await drawPicture(browser, 'summary', { '<b>plangate</b> summary': summary.slice(summary.indexOf('#### This run')) });
}

const browser = await chromium.launch({ executablePath: findBrowser(), args: ['--disable-gpu', '--disable-lcd-text'] });
try {
  await drawGuide(browser);
  await drawGallery(browser);
  console.log(`Wrote ${path.relative('.', FOLDER)} and ${path.relative('.', PICTURES)}.`);
} finally {
  await browser.close();
}
