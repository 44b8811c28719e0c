import { deriveKeys } from '../../../src/state/keys.js';
import { seal, unseal } from '../../../src/state/seal.js';

const MARKER = '\n\n<!-- plangate:';

export function realSealer(secret) {
  const keys = deriveKeys(secret, 1, 1);
  return { seal: (...given) => seal(keys, ...given), unseal: (comment) => unseal(keys, comment) };
}

/** What state/seal promises, without its cost: the marker is only an index into `sealed`, which all keys share. */
export function idealSealer(secret, sealed) {
  return {
    seal(text, record, commentId) {
      const index = sealed.push({ sealedWith: secret, text: text.trimEnd(), record, commentId }) - 1;
      return `${text.trimEnd()}${MARKER}${index} -->`;
    },

    unseal({ id, body }) {
      const at = body.lastIndexOf(MARKER);
      if (at === -1) return undefined;
      const { sealedWith, text, record, commentId } = sealed[parseInt(body.slice(at + MARKER.length))];
      const bound = commentId !== undefined;
      if (bound && commentId !== id) return { kind: 'broken' };
      if (sealedWith !== secret) {
        const spentUsd = (bound && record.ledger?.spentUsd) || 0;
        return { kind: 'foreign', spentUsd, hasPlan: bound && record.layout !== undefined };
      }
      const shown = body.slice(0, at);
      return { kind: 'valid', record, bound, text: shown, textIntact: shown === text };
    },
  };
}
