import assert from 'node:assert/strict';
import { CoreReader } from '../../src/core/core-reader.ts';

describe('a core reader', () => {
  it('counts as redefined only when a definition is another', () => {
    const snapshot = { version: 1, segments: [] };
    const first = { latest: {} };
    const reader = new CoreReader('books', '', first, snapshot, {});
    reader.update(snapshot, { latest: first.latest });
    assert.equal(reader.definitions, first);
    const second = { latest: {} };
    reader.update(snapshot, second);
    assert.equal(reader.definition, second.latest);
  });
});
