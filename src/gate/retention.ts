/** `continue` never expires, so stopped work is kept for as long as someone is likely to come back to it. */
const STOPPED_WORK_DAYS = 30;

/** How long an archive can be of use: a plan or a hold can be approved for `planTtlHours` from when it is posted. */
export function retentionDays(planTtlHours: number, hasStoppedWork: boolean, repositoryLimit: number): number {
  const approvable = Math.ceil(planTtlHours / 24) + 1;
  return Math.min(Math.max(approvable, hasStoppedWork ? STOPPED_WORK_DAYS : 0), repositoryLimit);
}
