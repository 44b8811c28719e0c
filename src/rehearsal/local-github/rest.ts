import { z } from 'zod';
import { errorReply, type HttpReply } from './reply.js';
import type { Store } from './store.js';

export interface Call<S = Store> {
  store: S;
  url: URL;
  params: Partial<Record<string, string>>;
  body: unknown;
}

/** Throws a `ZodError` for a body that GitHub would refuse. */
export type Route<S = Store> = (call: Call<S>) => HttpReply;

/** Keyed by the route templates of GitHub's OpenAPI description. */
export type Routes<R = Route> = Readonly<Record<string, R>>;

export interface Match<R> {
  template: string;
  route: R;
  params: Call['params'];
}

export function matchRoute<R>(routes: Routes<R>, method: string, pathname: string): Match<R> | undefined {
  for (const [template, route] of Object.entries(routes)) {
    const source = template.replace(/\{(\w+)\}/g, (_, name: string) =>
      /_(id|number)$/.test(name) ? `(?<${name}>\\d+)` : `(?<${name}>[^/]+)`,
    );
    const found = new RegExp(`^${source}$`).exec(`${method} ${pathname}`);
    if (!found) continue;
    const { groups = {} } = found;
    const params = Object.fromEntries(Object.entries(groups).map(([name, value]) => [name, decodeURIComponent(value)]));
    return { template, route, params };
  }
  return undefined;
}

export function answerOrRefuse<S>(route: Route<S>, call: Omit<Call<S>, 'body'>, body: string): HttpReply {
  try {
    return route({ ...call, body: body === '' ? undefined : JSON.parse(body) });
  } catch (error) {
    if (error instanceof SyntaxError) return errorReply(400, 'Problems parsing JSON');
    if (!(error instanceof z.ZodError)) throw error;
    const errors = error.issues.map(({ path, message }) => ({ code: 'unprocessable', field: path.join('.'), message }));
    return errorReply(422, 'Validation Failed', { errors });
  }
}
