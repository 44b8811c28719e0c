import { stripHidden } from './hidden.js';

const NAME = String.raw`[\w.-]{1,100}/[\w.-]{1,100}`;
const REFERENCE = new RegExp(
  String.raw`(?<![\w&/.-])(?:(?<url>https?://[\w.:-]{1,200}/${NAME})/(?:issues|pull)/|(?<name>${NAME})?#|GH-)(?<number>[1-9]\d{0,8})(?!\w)`,
  'gi',
);

/** The issues that the visible text names, in order: numbers in this repository, and how many are in others. */
export function issueReferences(
  texts: readonly string[],
  repositoryUrl: string,
): { numbers: number[]; elsewhere: number } {
  const own = repositoryUrl.toLowerCase();
  const numbers = new Set<number>();
  const others = new Set<string>();
  for (const text of texts.filter((each) => /#|gh-|\/(issues|pull)\//i.test(each))) {
    for (const { 0: whole, groups: { url, name, number } = {} } of stripHidden(text)
      .toLowerCase()
      .matchAll(REFERENCE)) {
      const isHere = url === undefined ? name === undefined || own.endsWith(`/${name}`) : url === own;
      if (isHere) numbers.add(Number(number));
      else others.add(whole);
    }
  }
  return { numbers: [...numbers], elsewhere: others.size };
}
