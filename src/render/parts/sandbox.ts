import * as z from 'zod/mini';
import { SANDBOX_STATES } from '../../core/reasons.js';
import { clip, code, sentences } from '../../text/escape.js';

export const sandboxReportSchema = z.object({
  state: z.enum(SANDBOX_STATES),
  why: z.optional(z.string()),
  /** The words of bubblewrap or `mount`. */
  detail: z.optional(z.string()),
  /** Claude's commands ran in a sandbox within this one, with a closed network. False if that was tried in vain. */
  hasShell: z.optional(z.boolean()),
  /** As entries of `allowed-hosts`. */
  refused: z.array(z.string()),
});
export type SandboxReport = z.infer<typeof sandboxReportSchema>;

const LINES: Record<SandboxReport['state'], string> = {
  off: 'Not confined: `sandbox` is off.',
  unavailable: '**Not confined:** no sandbox could be set up.',
  open: 'Confined in a sandbox, with an open network.',
  closed: 'Confined in a sandbox that reaches only the model and `allowed-hosts`.',
};

export function sandboxLine(report: SandboxReport | undefined): string | undefined {
  if (report?.hasShell && report.state === 'open') return 'Confined in a sandbox, with a closed network for Claude.';
  return report && LINES[report.state];
}

export function sandboxNotes(report: SandboxReport | undefined): string[] {
  const words = report?.detail && `The attempt gave ${code(clip(report.detail.replace(/\s+/g, ' '), 500))}.`;
  if (report?.why !== undefined) {
    return [sentences('This run had no sandbox, which `sandbox: auto` allows.', words, report.why)];
  }
  if (report?.hasShell === false) {
    return [sentences('`run-while-planning` needs a sandbox within the sandbox, and this runner allows none.', words)];
  }
  if (!report?.refused.length) return [];
  return [
    `The sandbox refused connections. Add those that the work needs to \`allowed-hosts\`: ${code(report.refused.join(', '))}`,
  ];
}
