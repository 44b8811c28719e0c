import type { Saved, Work } from '../../gate/ledger/ledger.js';
import type { Loss, Opened, SavingPhase, Store } from '../../flow/host.js';
import { missingPermission } from '../../github/errors.js';
import { type Unopened, unreachable } from '../services/archive-store.js';
import type { Services } from '../services/services.js';

/** Planning always uploads. An execution that succeeds may not, so there the CLI gets the cores to start with. */
const PRELOAD_DELAY_MS: Record<SavingPhase, number> = { plan: 0, execute: 3_000 };

const CAUSES: Record<Unopened, string> = {
  missing: 'its artifact has expired or was deleted',
  forbidden: 'the token may not download it. Add `actions: read` under `permissions:` in the workflow',
  damaged: 'its artifact is damaged',
  unreachable: 'GitHub kept failing',
  'not-uploaded': 'it could not be uploaded',
};

function lossOf(cause: Unopened): Loss {
  return {
    why: `The saved session could not be restored, because ${CAUSES[cause]}.`,
    failure: cause === 'unreachable' ? unreachable() : undefined,
    failureOfRelease:
      cause === 'forbidden' ? missingPermission('download the held changes', 'actions: read') : undefined,
  };
}

/** Artifacts, and the work ref where there can be none. */
export function storeOnGitHub({ archives, workRef }: Pick<Services, 'archives' | 'workRef'>): Store {
  async function open({ saved, work }: { saved?: Saved; work?: Work }): Promise<Opened> {
    const opened = saved && (await archives.open(saved));
    const [archive, loss] = typeof opened === 'string' ? [undefined, lossOf(opened)] : [opened, undefined];
    const lacksWork = work && archive?.manifest.ledger.plan?.work?.commit !== work.commit;
    const inGit = lacksWork ? await workRef.open() : undefined;
    const isBetter = inGit && (!archive?.pack || inGit.manifest.ledger.sequence >= archive.manifest.ledger.sequence);
    return { archive, loss, savedWork: isBetter ? inGit : archive };
  }

  return {
    needsCheckpoints: false,
    caveat: 'Go on by comment, not by re-running this job: that can delete what it saved.',
    open,
    expectSave: (phase) => archives.preload(PRELOAD_DELAY_MS[phase]),
    save: (operation, archive) => archives.save(operation, archive),
    saveWorkElsewhere: (archive) => workRef.save(archive).then(() => workRef.name),
  };
}
