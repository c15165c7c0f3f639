import assert from 'node:assert/strict';
import { createCore } from '../support/server.ts';

describe('analysis handlers', () => {
  let core;
  before(async () => (core = await createCore()));

  it('shows each stage and marks the terms that the query has', async () => {
    const params = {
      'analysis.fieldname': 'text',
      'analysis.fieldvalue': 'Sun Dog',
      q: 'DOG',
      'analysis.showmatch': true,
    };
    const { index, query } = (await core.get('/analysis/field', params)).analysis.field_names.text;
    assert.match(`${index[0]} ${index[2]}`, /StandardTokenizer .*LowerCaseFilter$/);
    assert.deepEqual(
      index[3].map(({ text, start, position, match }) => [text, start, position, match]),
      [
        ['sun', 0, 1, undefined],
        ['dog', 4, 2, true],
      ],
    );
    assert.equal(query[3][0].text, 'dog');
  });

  it('analyzes each field of each document', async () => {
    const body = '<docs><doc><field name="id">1</field><field name="text">Halo</field></doc></docs>';
    const { analysis } = await core.get('/analysis/document', {}, { body, type: 'application/xml' });
    assert.equal(analysis[1].text.index.Halo[3][0].text, 'halo');
  });

  it('says what a request lacks', async () => {
    assert.match(await core.error(400, '/analysis/field', { 'analysis.fieldname': 'text' }), /analysis.fieldvalue/);
    assert.match(
      await core.error(400, '/analysis/field', { 'analysis.fieldtype': 'txet', q: 'a' }),
      /Did you mean "text"/,
    );
    assert.match(
      await core.error(400, '/analysis/document', {}, { body: '<docs><doc/></docs>', type: 'text/xml' }),
      /unique key/,
    );
  });
});
