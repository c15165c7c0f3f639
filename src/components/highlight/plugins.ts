// The fragmenters, formatters, encoders and builders that `<highlighting>` declares.
import { badRequest } from '../../base/errors.ts';
import { type Params } from '../../base/params.ts';
import type { PluginSpec } from '../../config/model.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import { encodeHtml, type Encoder, keepText } from './encoders.ts';

export interface PluginKind<T> {
  /** The element that declares one. */
  readonly tag: string;
  /** The request parameter that picks one by name. */
  readonly parameter: string;
  /** By Solr's class name. The first serves when the config has no default. */
  readonly classes: ReadonlyMap<string, (params: Params) => T>;
}

export class Plugins {
  constructor(private readonly declared: readonly PluginSpec[]) {}

  /** The plugin that a request picks, set up with the request's parameters over its own defaults. */
  create<T>({ tag, parameter, classes }: PluginKind<T>, params: Params): T {
    const name = params.get(parameter);
    const specs = this.declared.filter((spec) => spec.tag === tag);
    const spec = specs.findLast((one) => (name ? one.name === name : one.attributes.default === 'true'));
    if (name && !spec) {
      throw badRequest(
        `Unknown ${tag} "${name}". Declare it in <highlighting> in solrconfig.xml, or drop ${parameter}.`,
      );
    }
    const create = classes.get(spec?.className ?? [...classes.keys()][0]);
    if (!create)
      throw badRequest(`The ${tag} "${spec?.name}" has the class ${spec?.className}, which is not supported.`);
    return create(params.withDefaults(paramsOf(spec?.args.get('defaults'))));
  }
}

export const ENCODERS: PluginKind<Encoder> = {
  tag: 'encoder',
  parameter: 'hl.encoder',
  classes: new Map([
    ['DefaultEncoder', () => keepText],
    ['HtmlEncoder', () => encodeHtml],
  ]),
};
