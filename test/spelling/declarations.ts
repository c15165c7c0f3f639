import { configXml } from '../support/server.ts';

export const settings = (values) =>
  Object.entries(values)
    .map(([name, value]) => `<str name="${name}">${value}</str>`)
    .join('');

/** One `<lst name="TAG">` for each named set of settings. */
export const lists = (tag, named) =>
  Object.entries(named)
    .map(([name, values]) => `<lst name="${tag}">${settings({ name, ...values })}</lst>`)
    .join('');

/** A config in which `/with` runs a component after the search, and `/only` runs it alone. */
export const configWith = (className, body) =>
  configXml(`
    <searchComponent name="tested" class="solr.${className}">${body}</searchComponent>
    <requestHandler name="/with" class="solr.SearchHandler">
      <lst name="defaults"><str name="df">text</str></lst>
      <arr name="last-components"><str>tested</str></arr>
    </requestHandler>
    <requestHandler name="/only" class="solr.SearchHandler"><arr name="components"><str>tested</str></arr></requestHandler>`);

export const prefixed = (prefix, params) =>
  Object.fromEntries(Object.entries(params).map(([name, value]) => [`${prefix}.${name}`, value]));
