import assert from 'node:assert/strict';
import { Double, Float, Long, NamedList } from '../../src/base/values.ts';
import { JavabinDecoder } from '../../src/formats/javabin/decoder.ts';
import { plain, readCommands, write } from './support.ts';

const TYPE = 'application/javabin';

// Two requests as SolrJ 9.10.1 encodes them: documents with options and deletes, then an iterator of documents.
const REQUESTS = Buffer.concat(
  [
    'AsTgJnBhcmFtc6HgLHVwZGF0ZS5jaGFpbiFj4CpkZWxCeUlkTWFwCgHgITQKAeAjdmVyZ+AmZGVsQnlRgSNhOmLgJ2RvY3NNYXAOExAECD+AAADgImlkITHgIW6HXBIG/////nGAgICAgICAAQg/wAAABUAAAAAAAAAACQAAAAAAAAAFAeAhdAoB4CNzZXQiw6kQAQg/gAAA6CEyCgLgImN3VB/gIm93AhMQAQg/gAAA6CEzAA8=',
    'AsPgJnBhcmFtc8DgJmRlbEJ5UQDgJGRvY3MOEAEIP4AAAOAiaWQhNQ8=',
  ].map((request) => Buffer.from(request, 'base64')),
);

describe('javabin', () => {
  for (const chunkSize of [1, 7, Infinity]) {
    it(`reads SolrJ's requests in chunks of ${chunkSize}`, () => {
      const [first, second, byId, byQuery, last] = readCommands(TYPE, REQUESTS, {}, { chunkSize });
      assert.deepEqual(plain(first.document), {
        id: '1',
        n: [300, -2, 9007199254740993n, new Float(1.5), new Double(2), new Date(5), true],
        t: { set: 'é' },
        children: [{ id: '2' }],
      });
      assert.deepEqual([first.overwrite, first.commitWithin, second.overwrite], [false, 500, true]);
      assert.deepEqual([byId.id, byId.version, byQuery.query], ['4', 7, 'a:b']);
      assert.deepEqual(plain(last.document), { id: '5' });
    });
  }

  it('refuses a body that is cut short or is something else', () => {
    assert.throws(() => readCommands(TYPE, REQUESTS.subarray(0, 100)), { status: 400, message: /ends too early/ });
    assert.throws(() => readCommands(TYPE, '<add/>'), { status: 400, message: /expected version 2/ });
  });

  it('writes values that read back with their types', () => {
    const numbers = [
      0,
      15,
      16,
      -1,
      2 ** 31 - 1,
      new Long(2 ** 40),
      new Long(-5),
      2n ** 62n,
      new Float(0.5),
      new Double(2),
    ];
    const sections = {
      numbers,
      text: 'é😀'.repeat(2000),
      list: new NamedList().add('text', new Date(5)).add('text', null),
    };
    const decoder = new JavabinDecoder();
    decoder.refill([write('javabin', sections)]);
    decoder.nextMessage();
    assert.deepEqual(plain(decoder.value()), sections);
  });
});
