import { commitWork } from '../../../src/flow/execution/commit.js';
import { withUnfinishedWork } from '../../../src/gate/ledger/transitions.js';
import { AUTHOR, setUp } from '../fixture.js';

test('a clash that is found at a stop still counts after `continue`', async () => {
  const machine = setUp();
  const first = await machine.checkOut();
  const config = { inputs: { sensitivePaths: [] }, commentContext: {} };
  const operation = {
    ledger: { plan: { id: '1', expectedHead: first.revisions.head, commentIds: [1], approvals: [] } },
    plan: { title: 'Plan', summary: '', steps: [], files: [] },
    state: { author: AUTHOR },
    note: () => undefined,
    update: () => undefined,
  };
  machine.sh('printf s > pr.txt; git stash -q; printf d > pr.txt');
  const stopped = await commitWork(config, operation, first);
  operation.ledger = withUnfinishedWork(operation.ledger, stopped);

  const resumed = await commitWork(config, operation, await machine.checkOut({ work: stopped.commit }));
  expect(resumed.files.clashes).toEqual(['pr.txt']);
});
