import assert from 'node:assert/strict';
import { describeUi, MARKUP } from '../support/browser.ts';
import { createCore, schemaXml } from '../support/server.ts';

const TYPES = `
  <field name="body" type="english"/>
  <fieldType name="english" class="solr.TextField">
    <analyzer type="index">
      <charFilter name="patternReplace" pattern="&amp;" replacement="and"/>
      <tokenizer name="whitespace"/><filter name="lowercase"/>
      <filter name="stop" words="stop.txt"/><filter name="porterStem"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="whitespace"/><filter name="lowercase"/><filter name="synonymGraph" synonyms="synonyms.txt"/>
      <filter name="stop" words="stop.txt"/><filter name="porterStem"/>
    </analyzer>
  </fieldType>
  <fieldType name="lopsided" class="solr.TextField">
    <analyzer type="index"><tokenizer name="whitespace"/><filter name="porterStem"/></analyzer>
    <analyzer type="query"><tokenizer name="whitespace"/></analyzer>
  </fieldType>`;

describeUi('the analysis screen', (ui) => {
  let core;
  before(async () => {
    const files = { 'stop.txt': 'the\nof', 'synonyms.txt': 'parhelion, sun dog' };
    core = await createCore({ 'managed-schema.xml': schemaXml(TYPES), ...files });
  });
  const open = (params) => ui.open(`/solr/#/${core.name}/analysis?${new URLSearchParams(params)}`);
  const token = (side, stage, name) =>
    ui.card(`${side} analyzer`).getByRole('listitem', { name: stage }).getByRole('button', { name, exact: true });

  it('marks what each stage does as one types, and keeps it in the link', async () => {
    await open({});
    await ui.choose('Field or type', 'analysis.fieldname=body');
    await ui.fill('Text to index', 'The Rings & halos');
    await ui.fill('Query text', 'ring');
    await ui.sees('The Rings and halos');
    await token('Index', 'LowerCaseFilter', 'rings, position 2, changed').waitFor();
    await token('Index', 'StopFilter', 'the, position 1, removed').waitFor();
    await token('Index', 'PorterStemFilter', 'ring, position 2, changed, matches').waitFor();
    await ui.page.waitForURL(/analysis.query=ring/);
    await ui.page.reload();
    await ui.sees("It and the text's “Rings” both become “ring”.");
  });

  it('aligns tokens by position, and shows their details from the keyboard', async () => {
    await open({ 'analysis.fieldname': 'body', 'analysis.fieldvalue': 'the halos' });
    const first = await token('Index', 'WhitespaceTokenizer', 'halos, position 2, kept').boundingBox();
    const last = await token('Index', 'PorterStemFilter', 'halo, position 2, changed').boundingBox();
    assert.equal(last.x, first.x);
    await token('Index', 'WhitespaceTokenizer', 'the, position 1, kept').press('ArrowRight');
    await ui.page.keyboard.press('Enter');
    await ui.sees('[68 61 6c 6f 73]');
  });

  it('says why a query does or does not match', async () => {
    const cases = [
      ['english', 'rings of ice', 'ring the ice', 'The query matches, even as a phrase.'],
      ['english', 'rings of ice', 'ice ring', 'though not as an exact phrase'],
      ['english', 'a sun dog', 'parhelion', 'The query matches.'],
      ['english', 'a dog', 'parhelion', 'A partial match'],
      ['english', 'the ice', 'the', 'StopFilter removes it from the query.'],
      ['english', 'café', 'cafe', 'differs only in accents'],
      ['english', 'ice', 'fire', 'The text has no such term.'],
      ['lopsided', 'halos', 'halos', 'The text has it, until PorterStemFilter turns it into “halo”.'],
      ['lopsided', 'Sun', 'sun', 'differs only in case'],
      ['string', MARKUP, MARKUP, 'The text has this very word.'],
    ];
    for (const [type, text, query, reason] of cases) {
      await open({ 'analysis.fieldtype': type, 'analysis.fieldvalue': text, 'analysis.query': query });
      await ui.sees(reason, ui.card('Verdict'));
    }
  });

  it("shows the server's error for an unknown type", async () => {
    await open({ 'analysis.fieldtype': 'englihs', 'analysis.fieldvalue': 'ice' });
    await ui.sees('Unknown field type "englihs"', ui.page.getByRole('alert'));
  });
});
