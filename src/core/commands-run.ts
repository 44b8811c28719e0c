import * as z from 'zod/mini';

const MOST_KEPT = 30;

const ranCommandSchema = z.object({ command: z.string(), failed: z.boolean() });
export type RanCommand = z.infer<typeof ranCommandSchema>;

/** What Claude ran in a throwaway copy. */
export const commandsRunSchema = z.object({ count: z.number(), newest: z.array(ranCommandSchema) });
export type CommandsRun = z.infer<typeof commandsRunSchema>;

export function commandsRun(commands: readonly RanCommand[], earlier?: CommandsRun): CommandsRun {
  const { count = 0, newest = [] } = earlier ?? {};
  return { count: count + commands.length, newest: [...newest, ...commands].slice(-MOST_KEPT) };
}
