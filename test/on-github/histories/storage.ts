// The two places where a run's archive outlasts it. Each opens only with the key that it was saved with.

export function artifactsOf(run) {
  const { github, oracle, setting, sealer } = run;
  const find = (isWanted) => github.artifacts.findLast((each) => each.sealer === sealer && isWanted(each.saved));
  return {
    preload: () => undefined,
    save: (operation, archive) =>
      run.call(() => {
        const local = { name: operation.id, runId: run.id };
        if (!setting.hasArtifacts) return { saved: local, problem: 'This GitHub server has no artifacts.' };
        const saved = { ...local, id: github.artifacts.length + 1 };
        github.artifacts.push({ saved, archive, sealer });
        oracle.archived(run);
        return { saved };
      }),
    open: ({ id }) =>
      run.call(() => (id === undefined ? 'not-uploaded' : (find((saved) => saved.id === id)?.archive ?? 'damaged'))),
    findLast: (operation) =>
      run.call(() => {
        const found = setting.seesRuns ? find(({ name }) => name === operation.id) : undefined;
        return found && { saved: found.saved, manifest: found.archive.manifest };
      }),
  };
}

export function workRefOf(run) {
  const { github, oracle, sealer } = run;
  return {
    name: 'refs/plangate/work/1',
    save: ({ manifest, pack }) =>
      run.call(() => {
        github.workRef = { archive: { manifest, pack }, sealer };
        oracle.archived(run);
      }),
    open: () => run.call(() => (github.workRef?.sealer === sealer ? github.workRef.archive : undefined)),
    remove: () => run.call(() => (github.workRef = undefined)),
  };
}
