// The end of a chain on the node that takes an update: commands go to their shards instead of an index.
import { badRequest, SolrError } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { type InputDocument, NamedList, type Value } from '../../base/values.ts';
import { ROOT_FIELD } from '../prepare-document.ts';
import { printedId, type Step, type UpdateReport, type UpdateRun } from '../processors/model.ts';
import type { Updater } from '../updater.ts';
import type { LoggedCommand, Outcome, ParamEntries, RelayBatch, RoutedCommand } from './model.ts';
import { decodeValue, encodeValue } from './value-codec.ts';

export type SendBatch = (batch: RelayBatch) => Promise<readonly Outcome[]>;

/** The core property that names the collection's `router.field`. */
export const ROUTER_FIELD_PROPERTY = 'routerField';
export const ROUTE = '_route_';

function textIn(document: InputDocument, field: string): string | undefined {
  const value = document.values(field).at(0) ?? null;
  if (value instanceof Map) throw badRequest(`${field} places the document on a shard, and takes no atomic operation.`);
  return value === null ? undefined : textOf(value);
}

function placeOf(document: InputDocument, { definition }: Updater): Pick<RoutedCommand, 'id' | 'route'> {
  const { schema, properties } = definition;
  const field = properties[ROUTER_FIELD_PROPERTY];
  const id = textIn(document, ROOT_FIELD) ?? printedId(document, schema);
  if (id === undefined) throw badRequest(`Document is missing mandatory uniqueKey field: ${schema.uniqueKey?.name}`);
  const route = textIn(document, field || ROUTE);
  if (!schema.fields.has(ROUTE)) document.fields.delete(ROUTE);
  return { id, route };
}

function addReport({ header, sections }: UpdateReport, part: UpdateReport): void {
  (header.errors as Value[] | undefined)?.push(...((part.header.errors ?? []) as Value[]));
  for (const [name, list] of Object.entries(part.sections)) {
    if (!(list instanceof NamedList)) continue;
    for (const [key, value] of list.entries) ((sections[name] ??= new NamedList()) as NamedList).add(key, value);
  }
}

/** Gathers the commands of one request. */
export class Relay {
  #batches: { params: ParamEntries; commands: RoutedCommand[] }[] = [];

  constructor(
    private readonly updater: Updater,
    private readonly send: SendBatch,
    private readonly report: UpdateReport = { header: {}, sections: {} },
  ) {}

  stepFor({ params, clock }: UpdateRun): Step {
    // Every replica must take NOW for the same moment.
    const fixed = [...params.without('stream.body').with({ NOW: String(clock.now) }).entries];
    return (command) => void this.push(command, fixed);
  }

  push(command: LoggedCommand, params: ParamEntries): void {
    if (command.kind === 'rollback') throw badRequest('Rollback is currently not supported in SolrCloud mode.');
    const { kind } = command;
    const place = 'document' in command ? placeOf(command.document, this.updater) : 'id' in command ? command : {};
    const { id, route }: Pick<RoutedCommand, 'id' | 'route'> = place;
    const routed = { kind, id, route, line: encodeValue(command) };
    const last = this.#batches.at(-1);
    if (last?.params === params) last.commands.push(routed);
    else this.#batches.push({ params, commands: [routed] });
  }

  /** Resolves when the shards have applied all that was pushed. */
  async flush(): Promise<void> {
    for (const batch of this.#batches.splice(0)) {
      const outcomes = await this.send(batch);
      for (const { report } of outcomes) if (report) addReport(this.report, decodeValue<UpdateReport>(report));
      for (const { failure } of outcomes) if (failure) throw new SolrError(failure.status, failure.message);
      const { errors, maxErrors } = this.report.header;
      if (typeof maxErrors === 'number' && maxErrors >= 0 && (errors as Value[]).length > maxErrors)
        throw badRequest(`More than ${maxErrors} updates failed (maxErrors).`);
    }
  }
}
