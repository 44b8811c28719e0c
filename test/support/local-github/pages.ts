import { z } from 'zod';

const querySchema = z.object({
  page: z.coerce.number().int().min(1).catch(1),
  per_page: z.coerce.number().int().min(1).catch(30),
});

const MAX_PAGE_SIZE = 100;

interface Page<T> {
  items: T[];
  headers: Record<string, string>;
}

/** The page of `all` that `url` asks for, with the `Link` header that leads to the others. */
export function paginate<T>(url: URL, all: readonly T[]): Page<T> {
  const { page, per_page } = querySchema.parse(Object.fromEntries(url.searchParams));
  const size = Math.min(per_page, MAX_PAGE_SIZE);
  const last = Math.ceil(all.length / size);
  const relations = { ...(page > 1 && { prev: page - 1, first: 1 }), ...(page < last && { next: page + 1, last }) };
  const links = Object.entries(relations).map(([relation, number]) => {
    const target = new URL(url);
    target.searchParams.set('page', String(number));
    return `<${target.href}>; rel="${relation}"`;
  });
  return { items: all.slice((page - 1) * size, page * size), headers: links.length ? { link: links.join(', ') } : {} };
}
