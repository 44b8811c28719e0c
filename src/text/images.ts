import { blankCode } from './markdown/code-spans.js';

/** Counts in the output of `stripHidden`, which leaves an image as `![](address)` or `<img>`. */
export function countImages(stripped: string): number {
  return blankCode(stripped, ' ').match(/!\[\]\(|<img>/gi)?.length ?? 0;
}
