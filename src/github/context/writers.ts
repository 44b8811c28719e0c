import * as z from 'zod/mini';
import { CONTEXT_LIMITS } from '../../core/limits.js';
import type { Standing } from '../../gate/context/items.js';
import type { User } from '../../gate/people.js';
import { statusOf } from '../errors.js';
import { requestRole } from '../people.js';
import type { Reader } from './reader.js';

const collaboratorsSchema = z.array(z.object({ login: z.string() }));

/** Who has write access. Each person is looked up once, and only so many people are. */
export class Writers {
  readonly #known = new Map<string, Standing>();

  /** The gate has just looked up `actor`, and admits no person without write access. */
  constructor(
    private readonly reader: Reader,
    actor: string,
  ) {
    this.#known.set(actor, 'writer');
  }

  readonly standingOf = ({ login }: User): Standing => this.#known.get(login) ?? 'unchecked';

  /** Earlier logins have first claim on the look-ups that are left. */
  async check(logins: readonly string[]): Promise<void> {
    const left = CONTEXT_LIMITS.permissionLookUps - this.#known.size;
    const unknown = logins.filter((login) => !this.#known.has(login));
    const likely = unknown.length > left ? await this.#collaborators() : new Set<string>();
    const ordered = unknown.toSorted((a, b) => Number(likely.has(b)) - Number(likely.has(a)));
    await Promise.all(ordered.slice(0, left).map(async (login) => this.#known.set(login, await this.#lookUp(login))));
  }

  /** Tells whom to look up first, so that a crowd of strangers cannot hide what a writer said. */
  async #collaborators(): Promise<Set<string>> {
    const { octokit, repository } = this.reader.client;
    const pages = await this.reader
      .pages('first', (page) => octokit.repos.listCollaborators({ ...repository, permission: 'push', ...page }))
      .catch(() => []);
    return new Set(collaboratorsSchema.safeParse(pages.flat()).data?.map(({ login }) => login));
  }

  async #lookUp(login: string): Promise<Standing> {
    const { reader } = this;
    const standing = await reader.optional('permissions', async (): Promise<Standing> => {
      try {
        return (await reader.request(() => requestRole(reader.client, login))) ? 'writer' : 'outsider';
      } catch (error) {
        if (statusOf(error) === 404) return 'outsider';
        throw error;
      }
    });
    return standing ?? 'unchecked';
  }
}
