export interface PlanStep {
  /** One line of plain text and code spans, with no number. */
  text: string;
  /** The run pauses after this step. */
  hardStop: boolean;
}

/** What Plangate enforces of a plan. */
export interface Plan {
  /** Empty when the plan has none. */
  title: string;
  steps: PlanStep[];
  /** Paths or globs, relative to the repository. */
  files: string[];
  criteria: string[];
  /** From 0 to 100. */
  confidence?: number;
}

const CONFIDENT = 80;

export function isUnsure({ confidence }: Pick<Plan, 'confidence'>): boolean {
  return confidence !== undefined && confidence < CONFIDENT;
}
