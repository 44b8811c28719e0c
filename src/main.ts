import { beginStep, ignoreIfNotCommand } from './action/start.js';

// Most runs are ordinary comments or an idle post step, so everything else is loaded only when it is needed.
const step = await beginStep();
if (step.name === 'main' ? !ignoreIfNotCommand() : step.hasWork) {
  const { runStep } = await import('./on-github/step/run-step.js');
  await runStep(step);
  // An install or download that a failure left behind must not keep the step going.
  process.stdout.write('', () => process.exit());
}
