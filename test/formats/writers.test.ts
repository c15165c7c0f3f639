import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DocumentList, Double, Float, Long, NamedList, ResultDocument } from '../../src/base/values.ts';
import { readDocuments, resourcesOf, write } from './support.ts';

const documentOf = (fields) => new ResultDocument(new Map(Object.entries(fields)));
const response = new DocumentList(2, 0, [
  documentOf({ id: 'b', tags: ['x,y', 'z'], price: new Float(0.1) }),
  documentOf({ id: 'a<' }),
]);
const counts = new NamedList().add('a', 1).add(null, 2);

describe('response writers', () => {
  it('writes JSON that parses back', () => {
    const property = fc.property(
      fc.dictionary(fc.string(), fc.array(fc.string({ unit: 'binary' })), { noNullPrototype: true }),
      fc.boolean(),
      (sections, indent) => {
        assert.deepEqual(JSON.parse(write('json', sections, { indent: String(indent) })), sections);
      },
    );
    fc.assert(property, { seed: 3 });
  });

  it('prints numbers as Java does', () => {
    const numbers = [9007199254740993n, new Long(1), new Float(1e10), new Double(2), new Float(NaN)];
    assert.equal(write('json', { numbers }), '{"numbers":[9007199254740993,1,1.0E10,2.0,"NaN"]}');
  });

  it('lays out named lists as json.nl says', () => {
    const styles = {
      flat: '["a",1,null,2]',
      map: '{"a":1,"":2}',
      arrarr: '[["a",1],[null,2]]',
      arrmap: '[{"a":1},2]',
      arrntv: '[{"name":"a","type":"int","value":1},{"name":null,"type":"int","value":2}]',
    };
    for (const [style, json] of Object.entries(styles))
      assert.equal(write('json', { counts }, { 'json.nl': style }), `{"counts":${json}}`);
  });

  it('wraps JSON only in a function name', () => {
    assert.equal(write('json', {}, { 'json.wrf': 'app.show' }), 'app.show( {} )');
    assert.throws(() => write('json', {}, { 'json.wrf': 'a();b' }), { status: 400 });
  });

  it('writes typed XML', () => {
    assert.equal(
      write('xml', { response }).split('\n')[2],
      '<result name="response" numFound="2" start="0" numFoundExact="true"><doc><str name="id">b</str><arr name="tags"><str>x,y</str>' +
        '<str>z</str></arr><float name="price">0.1</float></doc><doc><str name="id">a&lt;</str></doc></result>',
    );
  });

  it('writes CSV with lists inside cells', () => {
    assert.equal(write('csv', { response }, { 'csv.null': 'none' }), 'id,tags,price\nb,"x\\,y,z",0.1\na<,none,none\n');
  });

  it('writes the literals of Python, Ruby and PHP', () => {
    const sections = { v: ["é'", true, null] };
    assert.equal(write('python', sections), "{'v':[u'\\u00e9\\'',True,None]}\n");
    assert.equal(write('ruby', sections), "{'v'=>['é\\'',true,nil]}\n");
    assert.equal(write('php', sections), "array('v'=>array('é\\'',true,null))\n");
    assert.equal(write('phps', sections), 'a:1:{s:1:"v";a:3:{i:0;s:3:"é\'";i:1;b:1;i:2;N;}}');
  });
});

describe('XSLT', () => {
  const sheet = (body) =>
    resourcesOf({
      'xslt/t.xsl': `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${body}</xsl:stylesheet>`,
      'other.xsl': '',
    });

  it('turns an answer into a page', () => {
    const resources = sheet(`<xsl:variable name="total" select="/response/result/@numFound"/>
      <xsl:template match="/"><html><xsl:apply-templates select="//doc"><xsl:sort select="str"/></xsl:apply-templates></html></xsl:template>
      <xsl:template match="doc[float]"><b><xsl:value-of select="format-number(float, '0.00')"/></b><br/></xsl:template>
      <xsl:template match="doc"><p title="{position()}/{$total}"><xsl:call-template name="show"><xsl:with-param name="x" select="str"/></xsl:call-template></p></xsl:template>
      <xsl:template name="show"><xsl:param name="x"/><xsl:choose><xsl:when test="$x"><xsl:value-of select="$x"/></xsl:when><xsl:otherwise>-</xsl:otherwise></xsl:choose></xsl:template>`);
    assert.equal(
      write('xslt', { response }, { tr: 't.xsl' }, resources),
      '<html><p title="1/2">a&lt;</p><b>0.10</b><br></html>',
    );
  });

  it('turns any XML into an update', () => {
    const resources = sheet(`<xsl:template match="books"><add><xsl:apply-templates/></add></xsl:template>
      <xsl:template match="book"><doc><xsl:for-each select="@*|*"><field name="{name()}"><xsl:value-of select="."/></field></xsl:for-each></doc></xsl:template>`);
    const books = '<books><book id="1"><title>A &amp; B</title></book></books>';
    assert.deepEqual(readDocuments('text/xml', books, { tr: 't.xsl' }, { resources }), [{ id: '1', title: 'A & B' }]);
  });

  it('stays in its folder and names what it cannot run', () => {
    const resources = sheet('<xsl:template match="/">\n<xsl:number/></xsl:template>');
    assert.throws(() => write('xslt', {}, { tr: '../other.xsl' }, resources), {
      status: 400,
      message: /no stylesheet/,
    });
    assert.throws(() => write('xslt', {}, { tr: 't.xsl' }, resources), {
      status: 400,
      message: /line 2, <xsl:number>/,
    });
  });
});
