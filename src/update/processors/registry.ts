import { addSchemaFields } from './add-schema-fields.ts';
import { classify } from './classification.ts';
import { EXPIRY_CLASS, setExpiry } from './expiry.ts';
import { FIELD_MAKERS } from './field-makers.ts';
import { GUARDS } from './guards.ts';
import { detectLanguage } from './language.ts';
import type { ProcessorFactory } from './model.ts';
import { MUTATORS } from './mutators.ts';
import { PARSERS } from './parsers.ts';
import { sign } from './signature.ts';
import { resolveUpdates, runUpdates } from './standard.ts';
import { assignStory } from './story.ts';
import { boostByPattern, classifyUrl } from './urls.ts';
import { constrainVersions } from './version-constraints.ts';

const passThrough: ProcessorFactory = () => (next) => next;

/** By Solr's class name. */
export const PROCESSORS: ReadonlyMap<string, ProcessorFactory> = new Map(
  Object.entries<ProcessorFactory>({
    DistributedUpdateProcessorFactory: () => resolveUpdates,
    RunUpdateProcessorFactory: () => runUpdates,
    NoOpDistributingUpdateProcessorFactory: passThrough,
    LogUpdateProcessorFactory: passThrough,
    // Every block gets its paths when it is written.
    NestedUpdateProcessorFactory: passThrough,
    ...MUTATORS,
    ...PARSERS,
    ...FIELD_MAKERS,
    ...GUARDS,
    AddSchemaFieldsUpdateProcessorFactory: addSchemaFields,
    SignatureUpdateProcessorFactory: sign,
    DocBasedVersionConstraintsProcessorFactory: constrainVersions,
    [EXPIRY_CLASS]: setExpiry,
    URLClassifyProcessorFactory: classifyUrl,
    RegexpBoostProcessorFactory: boostByPattern,
    ClassificationUpdateProcessorFactory: classify,
    LangDetectLanguageIdentifierUpdateProcessorFactory: detectLanguage,
    TikaLanguageIdentifierUpdateProcessorFactory: detectLanguage,
    OpenNLPLangDetectUpdateProcessorFactory: detectLanguage,
    StoryUpdateProcessorFactory: assignStory,
  }),
);
