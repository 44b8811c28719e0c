import fs from 'node:fs';
import * as core from '@actions/core';
import { LIMITS } from '../core/limits.js';
import { outputsOf, type Report } from '../core/report.js';
import type { Secrets } from '../text/secrets.js';
import { newReportPath } from './start.js';

function clipBytes(text: string, bytes: number): string {
  return new TextDecoder().decode(Buffer.from(text).subarray(0, bytes), { stream: true });
}

/** Writes the report file, the step's outputs and the job summary. */
export function publishResults(results: { report: Report; planText: string; summary: string }, secrets: Secrets): void {
  const reportPath = newReportPath();
  fs.writeFileSync(reportPath, secrets.redactedJson(results.report, 2));

  const planText = clipBytes(secrets.redact(results.planText), LIMITS.planOutputBytes);
  for (const [name, value] of Object.entries(outputsOf(results.report, planText, reportPath))) {
    core.setOutput(name, value);
  }

  const summaryPath = process.env.GITHUB_STEP_SUMMARY;
  if (summaryPath) {
    fs.appendFileSync(summaryPath, `${clipBytes(secrets.redact(results.summary), LIMITS.summaryBytes)}\n`);
  }
}
