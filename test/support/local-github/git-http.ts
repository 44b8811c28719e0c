// GitHub's checks in front of git.
import type { IncomingMessage } from 'node:http';
import { type GitCall, serveGit } from '../../../src/rehearsal/local-github/git-http.js';
import { type HttpReply, textReply } from '../../../src/rehearsal/local-github/reply.js';
import { rulesEnvironment } from './push-rules.js';
import type { TestStore } from './store.js';
import { grants } from './token.js';

export function refusal(
  { token, repository }: TestStore,
  call: Omit<GitCall, 'endpoint'>,
  request: IncomingMessage,
): HttpReply | undefined {
  const [header = '', ...more] = request.headersDistinct.authorization ?? [];
  if (more.length > 0) return textReply(400, 'Duplicate header: "Authorization"');
  const credentials = Buffer.from(header.replace(/^basic /i, ''), 'base64').toString();
  if (token.expired || !credentials.split(':').includes(token.value)) {
    return textReply(401, 'Invalid username or token.', { 'www-authenticate': 'Basic realm="GitHub"' });
  }
  if (call.repository !== repository || !grants(token, ['contents', 'read'])) {
    return textReply(404, 'Repository not found.');
  }
  if (call.service === 'git-receive-pack' && !grants(token, ['contents', 'write'])) {
    return textReply(403, `Permission to ${repository}.git denied to ${token.login}.`);
  }
  return undefined;
}

export async function serveCheckedGit(
  store: TestStore,
  call: GitCall,
  url: URL,
  request: IncomingMessage,
): Promise<HttpReply> {
  const refused = refusal(store, call, request);
  if (refused) return refused;
  if (call.endpoint === 'info/refs') store.origin.refreshPullRefs();
  return serveGit(store, call, url, request, call.endpoint === 'git-receive-pack' ? rulesEnvironment(store) : {});
}
