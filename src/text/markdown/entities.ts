import { decodeString } from 'micromark-util-decode-string';
import { removeInvisible } from '../invisible.js';

export const ENTITY = /&(?:#\d{1,8}|#[xX][\da-fA-F]{1,8}|[A-Za-z][A-Za-z\d]{1,31});/;

export function isInvisibleEntity(entity: string): boolean {
  const decoded = decodeString(entity);
  // GitHub decodes numbers that this decoder refuses: control characters, and those padded to eight digits.
  if (entity.startsWith('&#') && (decoded === entity || decoded === '\uFFFD')) return true;
  return removeInvisible(decoded) !== decoded;
}
