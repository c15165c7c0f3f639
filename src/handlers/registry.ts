import { notFound } from '../base/errors.ts';
import { TRANSFORMER_CLASSES } from '../components/fields/transformers.ts';
import { isComponentClass } from '../components/registry.ts';
import { ADMIN_HANDLERS } from '../config/handlers.ts';
import { findWriter } from '../formats/writers.ts';
import { PARSERS } from '../query/parsers.ts';
import { PROCESSORS } from '../update/processors/registry.ts';
import { coreAdmin } from './admin/cores.ts';
import { dumpHandler } from './admin/dump.ts';
import { health } from './admin/health.ts';
import { segmentsHandler } from './admin/index-info.ts';
import { logging } from './admin/logging.ts';
import { lukeHandler } from './admin/luke/luke-handler.ts';
import { mbeansHandler, pluginsHandler } from './admin/metrics/mbeans.ts';
import { metricsApi } from './admin/metrics/metrics-api.ts';
import { pingHandler } from './admin/ping.ts';
import { replicationHandler } from './replication/replication-handler.ts';
import { showFileHandler } from './admin/show-file.ts';
import { coreSystemHandler, systemInfo, systemProperties, threadDump } from './admin/system.ts';
import { documentAnalysisHandler } from './analysis/document-analysis.ts';
import { fieldAnalysisHandler } from './analysis/field-analysis.ts';
import { configHandler } from './config/config-handler.ts';
import { extractHandler } from './extract-handler.ts';
import { getHandler } from './get-handler.ts';
import type { ContainerHandler, HandlerFactory } from './handler.ts';
import { importHandler } from './import-handler.ts';
import { schemaHandler } from './schema/schema-handler.ts';
import { moreLikeThisHandler } from './search/more-like-this-handler.ts';
import { searchHandler } from './search/search-handler.ts';
import { taggerHandler } from './tagger-handler.ts';
import { exportHandler } from './stream/export-handler.ts';
import { streamHandler } from './stream/stream-handler.ts';
import { updateHandler, updateHandlerFor } from './update-handler.ts';

/** Offers under a core what concerns the whole server, as Solr 4 did. */
function underCore(handler: ContainerHandler): HandlerFactory {
  return () => ({ kind: 'admin', handle: (request, _, container) => handler(request, container) });
}

/** Put at the path of an implicit handler, it switches that off. */
const notFoundHandler: HandlerFactory = ({ name }) => ({
  kind: 'admin',
  handle() {
    throw notFound(`The handler ${name} is switched off in solrconfig.xml.`);
  },
});

/** A core's handlers, by Solr's class name. */
export const HANDLERS: ReadonlyMap<string, HandlerFactory> = new Map<string, HandlerFactory>([
  // Solr 4.10's /export is a SearchHandler that only its writer tells from the others.
  [
    'SearchHandler',
    (spec, definition) => (spec.invariants.get('wt') === 'xsort' ? exportHandler : searchHandler)(spec, definition),
  ],
  ['MoreLikeThisHandler', moreLikeThisHandler],
  ['StandardRequestHandler', searchHandler],
  ['DisMaxRequestHandler', searchHandler],
  ['UpdateRequestHandler', updateHandler],
  ['JsonUpdateRequestHandler', updateHandlerFor('application/json')],
  ['CSVRequestHandler', updateHandlerFor('application/csv')],
  ['XmlUpdateRequestHandler', updateHandlerFor('application/xml')],
  ['XsltUpdateRequestHandler', updateHandlerFor('application/xml')],
  ['BinaryUpdateRequestHandler', updateHandlerFor('application/javabin')],
  ['ExtractingRequestHandler', extractHandler],
  ['DataImportHandler', importHandler],
  ['RealTimeGetHandler', getHandler],
  ['FieldAnalysisRequestHandler', fieldAnalysisHandler],
  ['DocumentAnalysisRequestHandler', documentAnalysisHandler],
  ['TaggerRequestHandler', taggerHandler],
  ['ExportHandler', exportHandler],
  ['StreamHandler', streamHandler],
  ['PingRequestHandler', pingHandler],
  ['SystemInfoHandler', coreSystemHandler],
  ['LukeRequestHandler', lukeHandler],
  ['ShowFileRequestHandler', showFileHandler],
  ['SegmentsInfoRequestHandler', segmentsHandler],
  ['SolrInfoMBeanHandler', mbeansHandler],
  ['PluginInfoHandler', pluginsHandler],
  ['DumpRequestHandler', dumpHandler],
  ['ReplicationHandler', replicationHandler],
  ['LoggingHandler', underCore(logging)],
  ['PropertiesRequestHandler', underCore(systemProperties)],
  ['ThreadDumpHandler', underCore(threadDump)],
  ['NotFoundRequestHandler', notFoundHandler],
  ['SchemaHandler', schemaHandler],
  ['SolrConfigHandler', configHandler(isSupportedPlugin)],
]);

/** The handlers outside any core, by their path under /solr. */
export const CONTAINER_HANDLERS: ReadonlyMap<string, ContainerHandler> = new Map<string, ContainerHandler>([
  ['/admin/cores', coreAdmin],
  ['/admin/metrics', metricsApi],
  ['/admin/info/system', systemInfo],
  ['/admin/info/health', health],
  ['/admin/info/logging', logging],
  ['/admin/info/properties', systemProperties],
  ['/admin/info/threads', threadDump],
]);

/** Whether Sundog has the class that a config names in an element with this tag. */
export function isSupportedPlugin(tag: string, className: string): boolean {
  if (tag === 'requestHandler') return HANDLERS.has(className) || className === ADMIN_HANDLERS;
  if (tag === 'updateProcessor' || tag === 'processor') return PROCESSORS.has(className);
  if (tag === 'searchComponent') return isComponentClass(className);
  if (tag === 'queryResponseWriter') return findWriter('', className) !== undefined;
  if (tag === 'queryParser') return [...PARSERS.values()].some((parser) => `${parser.className}Plugin` === className);
  if (tag === 'transformer') return TRANSFORMER_CLASSES.has(className);
  return tag !== 'valueSourceParser';
}
