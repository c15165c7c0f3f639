// The processors that refuse, skip or forgive commands.
import { badRequest, SolrError } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { UpdateCommand } from '../../base/update-commands.ts';
import { InputDocument, type Value } from '../../base/values.ts';
import { isAtomic } from '../atomic.ts';
import { changingDocuments, keyOf, printedId, type ProcessorFactory, schemaOf, type UpdateRun } from './model.ts';
import { targetKeyOf } from './standard.ts';

/** Undefined for the commands whose failure is never tolerated. */
function describe(command: UpdateCommand, run: UpdateRun): { type: string; id: string } | undefined {
  if (command.kind === 'add') return { type: 'ADD', id: printedId(command.document, schemaOf(run)) ?? '(unknown)' };
  if (command.kind === 'deleteById') return { type: 'DELID', id: command.id };
  return command.kind === 'deleteByQuery' ? { type: 'DELQ', id: command.query } : undefined;
}

const tolerant: ProcessorFactory = (args) => (next, run) => {
  const maxErrors = run.params.int('maxErrors') ?? args.int('maxErrors', -1);
  if (maxErrors < -1) throw badRequest(`maxErrors must be at least 0, or -1 for no limit, but is ${maxErrors}.`);
  const errors = (run.report.header.errors ??= []) as Value[];
  run.report.header.maxErrors = maxErrors;
  let first: SolrError | undefined;
  const tolerate = (command: UpdateCommand, error: unknown): undefined => {
    const subject = describe(command, run);
    if (!subject || !(error instanceof SolrError)) throw error;
    first ??= error;
    if (errors.push({ ...subject, message: error.message }) <= maxErrors || maxErrors < 0) return undefined;
    throw new SolrError(first.status, `More than ${maxErrors} updates failed (maxErrors). The first: ${first.message}`);
  };
  return (command) => {
    try {
      return next(command)?.catch((error: unknown) => tolerate(command, error));
    } catch (error) {
      return tolerate(command, error);
    }
  };
};

const ignoreCommits: ProcessorFactory = (args) => {
  const status = args.int('statusCode', 403);
  if (status !== 200 && (status < 400 || status > 599))
    throw badRequest('statusCode must be 200, or that of an error.');
  const message = args.get('responseMessage');
  const allowsCommits = args.bool('ignoreOptimizeOnly', false);
  return (next, run) => (command) => {
    if (command.kind !== 'commit' || (allowsCommits && command.maxSegments === undefined)) return next(command);
    if (run.params.bool('commit_end_point', false)) return next(command);
    if (status !== 200) throw new SolrError(status, message ?? 'This core takes no explicit commit or optimize.');
    if (message !== undefined) run.report.header.msg = message;
    return undefined;
  };
};

/** About what a value takes in a Java heap, which is what Solr's limit means. */
function estimatedBytes(value: Value): number {
  if (typeof value === 'string') return 2 * value.length;
  if (value instanceof Uint8Array) return value.length;
  if (Array.isArray(value)) return value.reduce<number>((sum, one) => sum + estimatedBytes(one), 0);
  if (value instanceof Map) return estimatedBytes([...value]);
  return value instanceof InputDocument ? estimatedBytes([value.fields, value.children ?? []]) : 8;
}

const refuseLarge: ProcessorFactory = (args) => {
  const limit = args.int('limit', 0);
  if (limit <= 0) throw badRequest('limit must be a number of kilobytes above 0.');
  const skips = args.bool('permissiveMode', false);
  return (next, run) => (command) => {
    if (command.kind !== 'add' || estimatedBytes(command.document) <= limit * 1024) return next(command);
    const problem = `The document ${printedId(command.document, schemaOf(run))} is larger than the limit of ${limit} KB.`;
    if (!skips) throw badRequest(problem);
    return void log('WARN', 'update', `${problem} It was skipped.`, run.updater.host.coreName);
  };
};

const limitFields: ProcessorFactory = (args) => {
  const limit = args.int('maxFields', 0);
  if (limit <= 0) throw badRequest('maxFields must be a number above 0.');
  return (next, run) => {
    const { leaves } = run.updater.changes.flushedSearcher();
    const { size } = new Set(
      leaves.flatMap(({ segment }) => [...segment.termFields.keys(), ...segment.numberFields.keys()]),
    );
    if (size <= limit) return next;
    const problem = `The index has ${size} fields, more than maxFields (${limit}). Delete documents, or raise the limit.`;
    if (args.bool('warnOnly', false)) {
      log('WARN', 'update', problem, run.updater.host.coreName);
      return next;
    }
    return changingDocuments(() => {
      throw badRequest(problem);
    })(next, run);
  };
};

const skipExisting: ProcessorFactory = (args) => (next, run) => {
  const settings = run.params.withDefaults(args);
  const skipsInserts = settings.bool('skipInsertIfExists', true);
  const skipsUpdates = settings.bool('skipUpdateIfMissing', true);
  const isSkipped = (document: InputDocument): boolean =>
    isAtomic(document)
      ? skipsUpdates && !run.updater.latest(targetKeyOf(document, run))
      : skipsInserts && run.updater.latest(keyOf(document, run)) !== undefined;
  return (command) => (command.kind === 'add' && isSkipped(command.document) ? undefined : next(command));
};

export const GUARDS: Readonly<Record<string, ProcessorFactory>> = {
  TolerantUpdateProcessorFactory: tolerant,
  IgnoreCommitOptimizeUpdateProcessorFactory: ignoreCommits,
  IgnoreLargeDocumentProcessorFactory: refuseLarge,
  NumFieldLimitingUpdateRequestProcessorFactory: limitFields,
  SkipExistingDocumentsProcessorFactory: skipExisting,
};
