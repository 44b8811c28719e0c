import type { Folder } from '../folder.js';
import type { RawPath } from '../paths.js';

// What tools leave behind as they run. Names that are as often source, such as `build` or `cache`, are not among them.

const CACHE_NAMES = new Set([
  ...['node_modules', 'bower_components', '.pnpm-store', '.npm', '.next', '.nuxt', '.svelte-kit', '.turbo', '.vite'],
  ...['.nyc_output', '__pycache__', '.venv', '.tox', '.nox', '.hypothesis', '.ipynb_checkpoints', '.coverage'],
  ...['htmlcov', 'lcov.info', 'lcov-report', '.gradle', '.terraform', '.dart_tool', '.stack-work', '.DS_Store'],
]);
/** Such as `.cache`, `.pytest_cache`, `.eslintcache` and `a.pyc`. */
const CACHE_PATTERN = /^\.[\w.-]*cache$|\.(?:py[co]|egg-info|tsbuildinfo)$/;
/** A folder with one of these in it is a cache, a virtual environment or a coverage report, whatever its name. */
const MARKER_FILES = ['CACHEDIR.TAG', 'pyvenv.cfg', 'coverage-final.json', 'lcov-report'];

/** Whether this file or folder is well known not to be source. */
export function isCache(workspace: Folder, path: RawPath): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1);
  if (CACHE_NAMES.has(name) || CACHE_PATTERN.test(name)) return true;
  // Some tools write this one beside the source.
  const markers = /(?<![a-z])l?cov/i.test(path) ? [...MARKER_FILES, 'lcov.info'] : MARKER_FILES;
  return workspace.stat(path)?.isDirectory() === true && markers.some((marker) => workspace.stat(`${path}/${marker}`));
}
