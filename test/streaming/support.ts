import assert from 'node:assert/strict';

const docsOf = async (core, params) => (await core.get('/stream', params))['result-set'].docs;

/** The tuples of an expression, or of an action, that must succeed. */
export async function stream(core, expr) {
  const docs = await docsOf(core, typeof expr === 'string' ? { expr } : expr);
  const end = docs.pop();
  assert.deepEqual([end.EXCEPTION, end.EOF], [undefined, true]);
  return docs;
}

export async function exception(core, expr) {
  return (await docsOf(core, { expr })).at(-1).EXCEPTION;
}
