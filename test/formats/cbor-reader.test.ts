import assert from 'node:assert/strict';
import { Double, Float } from '../../src/base/values.ts';
import { readDocuments, write } from './support.ts';

const read = (hex, chunkSize?) =>
  readDocuments('application/cbor', Buffer.from(hex.replaceAll(' ', ''), 'hex'), {}, { chunkSize });

describe('the CBOR reader', () => {
  it('reads what the writer writes, in chunks of any size', () => {
    const document = {
      id: 'é😀',
      numbers: [0, -1, 300, -70_000, 2n ** 62n, new Float(1.5), new Double(0.1)],
      flags: [true, false, null],
      bytes: Buffer.of(1, 2),
      child: { id: 'x'.repeat(300) },
    };
    for (const chunkSize of [1, 7, Infinity]) {
      assert.deepEqual(readDocuments('application/cbor', write('cbor', document), {}, { chunkSize }), [document]);
    }
  });

  it('follows string references through uncounted arrays and maps', () => {
    const hex = 'd90100 9f bf 63616263 63787978 ff bf d81900 82 d81901 f93e00 ff ff';
    for (const chunkSize of [1, Infinity]) {
      assert.deepEqual(read(hex, chunkSize), [{ abc: 'xyx' }, { abc: ['xyx', new Float(1.5)] }]);
    }
  });

  it('says where a body goes wrong', () => {
    assert.throws(() => read('82 a0'), /byte 2: the body ends too early/);
    assert.throws(() => read('81 01'), /expected a document/);
    assert.throws(() => read('a1 d81905 00'), /string that has not come/);
    assert.throws(() => read('81'.repeat(5000)), /nested more than/);
  });
});
