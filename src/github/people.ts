import * as z from 'zod/mini';
import { Failure } from '../core/failure.js';
import { type ApproverRule, isNamedApprover, type Person, type Role, type User } from '../gate/people.js';
import type { Client } from './client.js';

const permissionSchema = z.object({
  permission: z.string(),
  role_name: z.nullish(z.string()),
  user: z.nullish(z.object({ permissions: z.nullish(z.object({ maintain: z.optional(z.boolean()) })) })),
});
const membershipSchema = z.object({ state: z.string() });

/** One request, which is a 404 for some accounts without access. */
export async function requestRole({ octokit, repository }: Client, username: string): Promise<Role | undefined> {
  const { data } = await octokit.repos.getCollaboratorPermissionLevel({ ...repository, username });
  const { permission, role_name, user } = permissionSchema.parse(data);
  if (permission === 'admin' || permission === 'maintain') return permission;
  if (permission !== 'write') return undefined;
  // A custom role goes by its own name, and only the user's permissions tell what it is based on.
  return role_name === 'maintain' || user?.permissions?.maintain ? 'maintain' : 'write';
}

function roleOf(client: Client, username: string): Promise<Role | undefined> {
  return client.call({ doing: 'look up a permission', needs: 'contents: write', on: { 404: () => undefined } }, () =>
    requestRole(client, username),
  );
}

async function membership(client: Client, org: string, team_slug: string, username: string): Promise<Person['team']> {
  const { teams } = client.octokit;
  const purpose = { doing: 'look up a team', needs: 'pull-requests: write' } as const;
  try {
    const data = await client.call<unknown>({ ...purpose, on: { 404: () => undefined } }, async () => {
      return (await teams.getMembershipForUserInOrg({ org, team_slug, username })).data;
    });
    if (data !== undefined) return membershipSchema.parse(data).state === 'active' ? 'member' : 'outsider';
    // A team that the token cannot see gives the same 404 as a person who is not in it.
    await client.call(purpose, () => teams.getByName({ org, team_slug }));
    return 'outsider';
  } catch (error) {
    if (error instanceof Failure) return 'unknown';
    throw error;
  }
}

/** `approvers` names the teams to look the person up in. */
export async function lookUpPerson(
  client: Client,
  { login, isBot }: User,
  approvers: readonly ApproverRule[],
): Promise<Person> {
  const person: Person = { login, isBot, role: await roleOf(client, login) };
  if (!person.role || isNamedApprover(person, approvers)) return person;
  const teams = approvers.filter((rule) => 'team' in rule);
  const found = await Promise.all(teams.map(({ org, team }) => membership(client, org, team, login)));
  return { ...person, team: found.includes('member') ? 'member' : found.includes('unknown') ? 'unknown' : 'outsider' };
}
