// What state/seal promises, without its cost: the marker is only an index into `keys.ideal`.
const MARKER = '\n\n<!-- plangate:';

export const idealSeal = {
  seal(keys, text, record, commentId) {
    const index = keys.ideal.push({ keyId: keys.id, text: text.trimEnd(), record, commentId }) - 1;
    return `${text.trimEnd()}${MARKER}${index} -->`;
  },

  unseal(keys, { id, body }) {
    const at = body.lastIndexOf(MARKER);
    if (at === -1) return undefined;
    const { keyId, text, record, commentId } = keys.ideal[parseInt(body.slice(at + MARKER.length))];
    const bound = commentId !== undefined;
    if (bound && commentId !== id) return { kind: 'broken' };
    if (keyId !== keys.id) {
      const spentUsd = (bound && record.ledger?.spentUsd) || 0;
      return { kind: 'foreign', spentUsd, hasPlan: bound && record.layout !== undefined };
    }
    const shown = body.slice(0, at);
    return { kind: 'valid', record, bound, text: shown, textIntact: shown === text };
  },
};
