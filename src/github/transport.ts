import fs from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { addAbortSignal } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { HttpClient } from '@actions/http-client';
import { messageOf } from '../core/failure.js';
import { transientError } from './errors.js';

const SILENCE_MS = 30_000;

interface Init {
  method: string;
  headers: Record<string, string>;
  body?: string;
  redirect?: string;
}

/** As much of a `Response` as Octokit reads from a JSON API. */
interface HttpResponse {
  url: string;
  status: number;
  statusText: string;
  headers: Map<string, string>;
  text: () => Promise<string>;
  arrayBuffer: () => Promise<ArrayBufferLike>;
}

/** On a time-out the toolkit only half closes the socket, which a dead connection never answers. */
function watched(message: IncomingMessage): IncomingMessage {
  return message.setTimeout(SILENCE_MS, () => message.destroy(new Error('The reply stalled')));
}

/** HTTP through the toolkit's client, which knows the runner's proxy settings and loads much faster than `fetch`. */
export class Transport {
  readonly #following = new HttpClient('plangate', [], { keepAlive: true, socketTimeout: SILENCE_MS });
  readonly #manual = new HttpClient('plangate', [], { socketTimeout: SILENCE_MS, allowRedirects: false });

  /** For Octokit. The body is read here, since Octokit would take one that breaks off for an empty page. */
  readonly fetch = async (url: string, { method, headers, body, redirect }: Init): Promise<HttpResponse> => {
    const client = redirect === 'manual' ? this.#manual : this.#following;
    const { message } = await client.request(method, url, body ?? null, headers);
    const content = await text(watched(message));
    return {
      url,
      status: message.statusCode ?? 500,
      statusText: message.statusMessage ?? '',
      headers: new Map(Object.entries(message.headers).map(([name, value]) => [name, String(value)])),
      text: () => Promise.resolve(content),
      arrayBuffer: () => Promise.resolve(new TextEncoder().encode(content).buffer),
    };
  };

  /** Streams the text at a signed address, which gets no token, until it ends or the signal aborts. */
  async read(url: string, signal: AbortSignal, onText: (piece: string) => void): Promise<void> {
    const { message } = await this.#following.get(url);
    addAbortSignal(signal, watched(message));
    if (message.statusCode !== 200) {
      message.destroy();
      throw new Error(`The storage service answered ${message.statusCode ?? 0}`);
    }
    for await (const piece of message.setEncoding('utf8')) onText(piece as string);
  }

  /** Streams a signed address into a file. */
  async save(url: string, file: string): Promise<void> {
    try {
      const { message } = await this.#following.get(url);
      await pipeline(watched(message), fs.createWriteStream(file));
      if (message.statusCode !== 200) throw new Error(`The storage service answered ${message.statusCode ?? 0}`);
    } catch (error) {
      throw transientError(messageOf(error));
    }
  }
}
