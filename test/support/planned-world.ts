// Planning is half the cost of a cycle, so tests of what comes after it can share one planning run.
import fs from 'node:fs';
import { openWorld, type World } from './world.js';

/** Copies what runs have left on GitHub and with the model. Gives a function that puts it into a new world. */
export function saveWorld({ github, model }: World) {
  const { comments, reactions, repositoryLabels, runs, requests } = github;
  const { reviews, reviewComments } = github.surroundings;
  const saved = structuredClone({ comments, reactions, repositoryLabels, runs, requests, reviews, reviewComments });
  const artifacts = github.artifacts.all.map(({ file, ...fields }) => ({ fields, bytes: fs.readFileSync(file) }));
  const { billedUsd } = model;
  const modelRequests = [...model.requests];
  const lastId = github.nextId();
  const aheadMs = github.clock.now().getTime() - Date.now();

  return ({ github, model }: World) => {
    github.comments.push(...saved.comments.map((comment) => ({ ...comment })));
    github.surroundings.reviews.push(...structuredClone(saved.reviews));
    github.surroundings.reviewComments.push(...structuredClone(saved.reviewComments));
    github.reactions.push(...saved.reactions);
    github.requests.push(...saved.requests);
    for (const label of saved.repositoryLabels) github.repositoryLabels.add(label);
    for (const [id, run] of saved.runs) github.runs.set(id, { ...run });
    for (const { fields, bytes } of artifacts) {
      fs.writeFileSync(Object.assign(github.artifacts.create(fields), fields).file, bytes);
    }
    while (github.nextId() < lastId);
    github.clock.advance({ seconds: aheadMs / 1000 });
    model.requests.push(...modelRequests);
    model.billedUsd = billedUsd;
  };
}

let restorePlan: ReturnType<typeof saveWorld> | undefined;

/** As `openWorld()` and then `plan()`, but only the first call in a test file plans. That run cannot be re-run. */
export async function openPlannedWorld() {
  const world = await openWorld();
  if (restorePlan) {
    restorePlan(world);
  } else {
    await world.plan();
    restorePlan = saveWorld(world);
  }
  return world;
}
