import * as z from 'zod/mini';
import { SANDBOX_STATES } from '../../core/reasons.js';
import { clip, code, sentences } from '../../text/escape.js';

export const sandboxReportSchema = z.object({
  state: z.enum(SANDBOX_STATES),
  why: z.optional(z.string()),
  /** The words of bubblewrap or `mount`. */
  detail: z.optional(z.string()),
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
  return report && LINES[report.state];
}

export function sandboxNotes(report: SandboxReport | undefined): string[] {
  if (report?.why !== undefined) {
    const words = report.detail && `The attempt gave ${code(clip(report.detail.replace(/\s+/g, ' '), 500))}.`;
    return [sentences('This run had no sandbox, which `sandbox: auto` allows.', words, report.why)];
  }
  if (!report?.refused.length) return [];
  return [
    `The sandbox refused connections. Add those that the work needs to \`allowed-hosts\`: ${code(report.refused.join(', '))}`,
  ];
}
