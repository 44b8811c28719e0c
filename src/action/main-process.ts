import fs from 'node:fs';

// In a container job a cancellation reaches only the `docker exec` client, so the main step lives on beside the post
// step. Containers are Linux, so /proc is enough.

const POLL_MS = 10;
const MOST_POLLS = 200;
const START_TIME_FIELD = 19;

/** `<id>:<start time>`, which no later process shares. Nothing for one that has ended. */
export function identifyProcess(pid: number): string | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : `${pid}:${fields[START_TIME_FIELD] ?? ''}`;
  } catch {
    return undefined;
  }
}

/** Kills the main step if it is still running. The post step then finishes its work, as after any other kill. */
export async function endMainProcess(identity: string): Promise<void> {
  const pid = Number.parseInt(identity, 10);
  for (let polls = 0; polls < MOST_POLLS && identifyProcess(pid) === identity; polls++) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
