import assert from 'node:assert/strict';
import { applyDateMath, parseDate, parseDateMath } from '../../src/base/dates.ts';
import { checkTimeZone } from '../../src/base/time-zones.ts';
import { formatDate } from '../../src/base/value-text.ts';

describe('dates', () => {
  const now = Date.UTC(2024, 0, 31, 15, 20, 30, 400);
  const math = (text, timeZone?) => formatDate(parseDateMath(text, { now, timeZone }));

  it('reads what it prints', () => {
    for (const text of [
      '1995-12-31T23:59:59.999Z',
      '0001-01-01T00:00:00Z',
      '-0044-03-15T12:00:00Z',
      '+12345-01-01T00:00:00Z',
    ]) {
      assert.equal(formatDate(parseDate(text)), text);
    }
  });

  it('takes numbers without leading zeros', () => {
    assert.equal(formatDate(parseDate('2024-3-7T9:5:0Z')), '2024-03-07T09:05:00Z');
  });

  it('refuses days and times that do not exist', () => {
    for (const text of ['2023-02-29T00:00:00Z', '2023-01-01', '2023-01-01T25:00:00Z', '2023-01-01T00:00:00']) {
      assert.throws(() => parseDate(text), /Invalid Date String/);
    }
  });

  it('rounds and adds, keeping within the month', () => {
    assert.equal(math('NOW/DAY+1MONTH'), '2024-02-29T00:00:00Z');
    assert.equal(math('NOW/YEAR-1MILLI'), '2023-12-31T23:59:59.999Z');
    assert.equal(math('1969-12-31T23:10:00Z/HOUR+2days'), '1970-01-02T23:00:00Z');
  });

  it("follows a zone's wall clock", () => {
    assert.equal(math('NOW/DAY', 'America/New_York'), '2024-01-31T05:00:00Z');
    assert.equal(math('NOW/DAY+6MONTHS', 'America/New_York'), '2024-07-31T04:00:00Z');
    assert.equal(math('NOW/DAY', 'GMT+05:30'), '2024-01-30T18:30:00Z');
  });

  it('explains bad math and zones', () => {
    assert.throws(() => applyDateMath(new Date(0), ' 1DAY'), /%2B/);
    assert.throws(() => applyDateMath(new Date(0), '+1WEEK'), /"WEEK" is not/);
    assert.throws(() => applyDateMath(new Date(0), '+999999999YEARS'), /out of range/);
    assert.throws(() => checkTimeZone('Moon/Base'), /Unknown time zone/);
  });
});
