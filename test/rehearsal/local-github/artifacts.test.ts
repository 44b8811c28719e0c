import { call, rehearse, REPO } from '../open.js';

/** Uploads `megabytes` of noise, or downloads the artifact of the run `from`, with GitHub's own client. */
const main = `
  const { default: client } = await import('@actions/artifact');
  const { createHash, randomBytes } = await import('node:crypto');
  if (core.getInput('from')) {
    const findBy = {
      token: core.getInput('github-token'),
      workflowRunId: Number(core.getInput('from')),
      repositoryOwner: 'example',
      repositoryName: 'sample',
    };
    const { artifact } = await client.getArtifact('noise', { findBy });
    await client.downloadArtifact(artifact.id, { findBy, path: '.' });
  } else {
    fs.writeFileSync('noise', randomBytes(Number(core.getInput('megabytes') || 1) << 20));
    await client.uploadArtifact('noise', ['noise'], '.', { compressionLevel: 0, skipArchive: !!core.getInput('raw') });
  }
  core.setOutput('hash', createHash('sha256').update(fs.readFileSync('noise')).digest('hex'));`;

async function uploaded(inputs = {}) {
  const rehearsal = await rehearse({ main });
  const upload = await rehearsal.start(rehearsal.dispatch('writer'), { inputs }).done;
  const download = () => rehearsal.start(rehearsal.dispatch('writer'), { inputs: { from: upload.runId } }).done;
  return { rehearsal, upload, download, artifacts: rehearsal.github.artifacts };
}

test.each([{ megabytes: 100 }, { raw: true }])('another run can download an artifact: %j', async (inputs) => {
  const { upload, download } = await uploaded(inputs);
  expect(upload.outputs.hash).toHaveLength(64);
  expect((await download()).outputs.hash).toBe(upload.outputs.hash);
});

test('a name is taken for the whole run, and uploads outlive the GitHub token', async () => {
  const rehearsal = await rehearse({ main });
  rehearsal.github.token.expired = true;
  const first = await rehearsal.start(rehearsal.dispatch('writer')).done;

  expect(first.exitCode).toBe(0);
  expect((await rehearsal.rerun(first.runId).done).log).toContain('already exists');
});

test('artifacts can be corrupted, expired and deleted', async () => {
  const { rehearsal, upload, download, artifacts } = await uploaded({ raw: true });
  const fetchIt = `GET ${REPO}/actions/artifacts/${artifacts.all[0]!.id}/zip`;

  artifacts.corrupt();
  const { outputs, exitCode } = await download();
  expect([exitCode, outputs.hash === upload.outputs.hash]).toEqual([0, false]);
  artifacts.expire();
  expect((await call(rehearsal, fetchIt)).status).toBe(410);
  artifacts.delete();
  expect((await call(rehearsal, fetchIt)).status).toBe(404);
});

test('as GitHub Enterprise Server, it is refused by the client', async () => {
  const rehearsal = await rehearse({ main });
  rehearsal.github.enterprise = true;
  expect((await rehearsal.start(rehearsal.dispatch('writer')).done).log).toContain('GHESNotSupportedError');
});
